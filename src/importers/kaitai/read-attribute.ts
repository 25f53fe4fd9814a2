// From YAML to a parameter, a field or an instance.
import { concatBytes } from "../../codecs/byte-arrays";
import { parseCall, parseFormula, type Formula } from "./formula";
import { isBounded, type Attribute, type DataType, type Named, type Order, type TypeSpec, type Validity } from "./spec";
import {
  booleanIn,
  booleanOf,
  entriesOf,
  integerIn,
  keysOf,
  listOf,
  quoted,
  refuseAt,
  textOf,
  type Yaml,
} from "./yaml";

export const DOC_KEYS = ["doc", "doc-ref"] as const;
const VALUE_KEYS = [...DOC_KEYS, "value", "if", "enum"] as const;
// prettier-ignore
const READ_KEYS = [
  ...DOC_KEYS, "type", "if", "enum", "contents", "size", "size-eos", "terminator", "include", "consume", "eos-error",
  "pad-right", "encoding", "process", "repeat", "repeat-expr", "repeat-until", "valid", "parent",
] as const;
type Keys = Partial<Record<(typeof READ_KEYS)[number] | "pos" | "io" | "id" | "value", Yaml>>;

const PROCESSES = new Map(Object.entries({ zlib: "zlib", xor: "xor", rol: "rotate_left", ror: "rotate_right" }));
const MAX_BITS = 256;

export function readId(node: Yaml): string {
  const id = textOf(node);
  if (/^[a-z][a-z\d_]*$/.test(id)) return id;
  return refuseAt(node, `${quoted(id)} is not an id: a lower-case letter, then such letters, digits and underscores.`);
}

export function readDoc(keys: Pick<Keys, "doc" | "doc-ref">): string[] {
  const linesOf = (text: string): string[] => (text.trim() ? text.trim().split("\n") : []);
  const references = listOf(keys["doc-ref"]).flatMap((node) => linesOf(`See ${textOf(node)}`));
  return [...(keys.doc ? linesOf(textOf(keys.doc)) : []), ...references];
}

const optionalFormula = (node: Yaml | undefined): Formula | undefined => node && parseFormula(node);

function readNamed(node: Yaml): Named {
  return { line: node.line, file: node.file, path: textOf(node).trim().split("::") };
}

function common(role: Attribute["role"], id: Yaml | undefined, keys: Keys, node: Yaml, owner: TypeSpec): Attribute {
  const { line, file } = id ?? node;
  const [condition, named] = [optionalFormula(keys.if), keys.enum && readNamed(keys.enum)];
  return { line, file, role, id: id && readId(id), owner, doc: readDoc(keys), condition, enum: named, cases: [] };
}

export function readParam(node: Yaml, owner: TypeSpec): Attribute {
  const keys = keysOf(node, [...DOC_KEYS, "id", "type", "enum"], "a parameter");
  const id = keys.id ?? refuseAt(node, "A parameter needs an 'id'.");
  const declared = keys.type ? parseCall(keys.type) : { path: ["bytes"], isArray: false };
  return { ...common("param", id, keys, node, owner), declared };
}

export function readField(node: Yaml, owner: TypeSpec): Attribute {
  const keys = keysOf(node, [...READ_KEYS, "id"], "a field");
  return withReading(common("field", keys.id, keys, node, owner), keys);
}

export function readInstance(id: Yaml, node: Yaml, owner: TypeSpec): Attribute {
  if (entriesOf(node).has("value")) {
    const keys = keysOf(node, VALUE_KEYS, "an instance that has a 'value'");
    return { ...common("instance", id, keys, node, owner), value: optionalFormula(keys.value) };
  }
  const keys = keysOf(node, [...READ_KEYS, "pos", "io", "id", "value"], "an instance");
  return withReading(common("instance", id, keys, node, owner), keys);
}

function withReading(start: Attribute, keys: Keys): Attribute {
  const toEnd = booleanOf(keys["size-eos"], false);
  if (toEnd && keys.size) refuseAt(keys.size, "'size' and 'size-eos' cannot both be given.");
  const attribute: Attribute = {
    ...start,
    contents: keys.contents && readContents(keys.contents),
    size: toEnd ? "rest" : optionalFormula(keys.size),
    terminator: keys.terminator && readByte(keys.terminator),
    include: booleanOf(keys.include, false),
    consume: booleanOf(keys.consume, true),
    eosError: booleanOf(keys["eos-error"], true),
    pad: keys["pad-right"] && readByte(keys["pad-right"]),
    encoding: keys.encoding ? { ...keys.encoding, name: textOf(keys.encoding) } : start.owner.encoding,
    process: keys.process && readProcess(keys.process),
    repeat: readRepeat(keys),
    valid: keys.valid && readValidity(keys.valid),
    pos: optionalFormula(keys.pos),
    io: optionalFormula(keys.io),
    parent: keys.parent && booleanIn(textOf(keys.parent)) !== false && parseFormula(keys.parent),
  };
  readCases(attribute, keys.type);
  requireSense(attribute, keys);
  return attribute;
}

function readCases(attribute: Attribute, node: Yaml | undefined): void {
  if (!node || !("entries" in node)) {
    attribute.cases = [{ type: node ? readDataType(node, attribute.owner) : { kind: "bytes" } }];
    return;
  }
  const { on, cases } = readSwitch(node);
  attribute.switchOn = on;
  attribute.cases = cases.map(({ key, value }) => ({ key, type: readDataType(value, attribute.owner) }));
  if (attribute.size && cases.every(({ key }) => key)) attribute.cases.push({ type: { kind: "bytes" } });
}

/** The default comes last, wherever it is written. */
export function readSwitch(node: Yaml): { on: Formula; cases: { key?: Formula; value: Yaml }[] } {
  const keys = keysOf(node, ["switch-on", "cases"], "a switch");
  const on = parseFormula(keys["switch-on"] ?? refuseAt(node, "A switch needs 'switch-on'."));
  const cases = [...entriesOf(keys.cases ?? refuseAt(node, "A switch needs 'cases'."))].map(
    ([name, { key, value }]) => ({
      key: name === "_" ? undefined : parseFormula(key),
      value,
    }),
  );
  return { on, cases: [...cases.filter(({ key }) => key), ...cases.filter(({ key }) => !key)] };
}

/** Undefined for a name that is not one of Kaitai's numbers. */
export function numberType(name: string, bitEndian: Order): (DataType & { width: number }) | undefined {
  const [, letter, size, suffix] = /^(?:([usfb])(\d+))(le|be)?$/.exec(name) ?? [];
  const order = suffix as Order | undefined;
  if (letter === "b") return { kind: "bits", width: Number(size), order: order ?? bitEndian };
  if (!letter || !(letter === "f" ? ["4", "8"] : ["1", "2", "4", "8"]).includes(size)) return undefined;
  return { kind: letter === "f" ? "float" : "int", letter: letter.replace("s", "i"), width: 8 * Number(size), order };
}

function readDataType(node: Yaml, owner: TypeSpec): DataType {
  const { path, args, isArray } = parseCall(node);
  const name = path.join("::");
  if (isArray) refuseAt(node, "Only a parameter's type can be an array. A field has 'repeat'.");
  if (name === "str" || name === "strz") return { kind: "text", isZeroEnded: name === "strz" };
  const number = numberType(name, owner.bitEndian);
  if (!number) return { kind: "user", line: node.line, file: node.file, path, args };
  if (number.width < 1 || number.width > MAX_BITS) refuseAt(node, `A bit field is from 1 to ${MAX_BITS} bits wide.`);
  if (number.kind !== "bits" && number.width > 8 && !/[lb]e$/.test(name) && !owner.endian)
    refuseAt(node, `'${name}' has no byte order. Write '${name}le' or '${name}be', or give 'endian' in 'meta'.`);
  return number;
}

function requireSense(attribute: Attribute, keys: Keys): void {
  const { cases, contents, switchOn } = attribute;
  const kinds = cases.map(({ type }) => type.kind);
  if (contents) {
    const stray = (["type", "valid", "process", "enum"] as const).find((key) => keys[key]);
    if (stray) refuseAt(keys[stray] ?? attribute, `'${stray}' does not go with 'contents'.`);
    return;
  }
  if (keys.enum && kinds.some((kind) => kind !== "int" && kind !== "bits"))
    refuseAt(keys.enum, "'enum' applies to an integer.");
  if (attribute.valid?.kind === "in-enum" && !keys.enum) refuseAt(attribute, "'in-enum' needs an 'enum'.");
  const extra = keys.size ?? keys.process ?? (attribute.size && keys["size-eos"]);
  if (extra && !switchOn && ["int", "float", "bits"].includes(kinds[0]))
    refuseAt(extra, "A number has its own size, so 'size' and 'process' do not apply to it.");
  const needsEnd = ({ type }: Attribute["cases"][number]): boolean =>
    type.kind === "text" ? !type.isZeroEnded : type.kind === "bytes" || (type.kind === "user" && Boolean(keys.process));
  if (!isBounded(attribute) && cases.some(needsEnd))
    refuseAt(attribute, "Nothing says where this ends. Give it 'size', 'size-eos' or 'terminator'.");
}

function readByte(node: Yaml): number {
  const value = integerIn(textOf(node));
  return value !== undefined && value >= -128 && value <= 255
    ? Number(value) & 255
    : refuseAt(node, "Expected a byte, from 0 to 255.");
}

/** In a list, even quoted digits are a byte. */
function readContents(node: Yaml): Uint8Array {
  const isByte = (item: Yaml): boolean =>
    "text" in item &&
    (item.isPlain ? integerIn(item.text) !== undefined : item !== node && /^(\d+|0x[\da-fA-F]+)$/.test(item.text));
  return concatBytes(
    listOf(node).map((item) => (isByte(item) ? Uint8Array.of(readByte(item)) : new TextEncoder().encode(textOf(item)))),
  );
}

function readProcess(node: Yaml): Attribute["process"] {
  const written = /^[^(]*/.exec(textOf(node))?.[0].trim() ?? "";
  const name =
    PROCESSES.get(written) ??
    refuseAt(node, `The process ${quoted(written)} is code outside this file. There are zlib, xor, rol and ror.`);
  const { args } = parseCall(node);
  if (args.length !== (name === "zlib" ? 0 : 1))
    refuseAt(node, `'${written}' takes ${name === "zlib" ? "no arguments" : "one argument"}.`);
  return { name, key: args[0] };
}

function readRepeat(keys: Keys): Attribute["repeat"] {
  const kind = keys.repeat && textOf(keys.repeat);
  for (const other of ["expr", "until"] as const) {
    const formula = keys[`repeat-${other}`];
    if (formula && kind !== other) refuseAt(formula, `'repeat-${other}' goes with 'repeat: ${other}'.`);
  }
  if (!keys.repeat) return undefined;
  if (kind === "eos") return { kind };
  if (kind !== "expr" && kind !== "until") return refuseAt(keys.repeat, "'repeat' is eos, expr or until.");
  return {
    kind,
    formula: parseFormula(keys[`repeat-${kind}`] ?? refuseAt(keys.repeat, `This needs 'repeat-${kind}'.`)),
  };
}

function readValidity(node: Yaml): Validity {
  if (!("entries" in node)) return { kind: "eq", formula: parseFormula(node) };
  const keys = keysOf(node, ["eq", "min", "max", "any-of", "in-enum", "expr"], "'valid'");
  const { eq, min, max, expr, "any-of": choices } = keys;
  const inEnum = booleanOf(keys["in-enum"], false);
  if ([eq, min ?? max, expr, choices, inEnum].filter(Boolean).length !== 1)
    refuseAt(node, "'valid' takes one of: eq, min and max, any-of, in-enum, expr.");
  if (eq) return { kind: "eq", formula: parseFormula(eq) };
  if (expr) return { kind: "expr", formula: parseFormula(expr) };
  if (choices) return { kind: "any-of", formulas: listOf(choices).map(parseFormula) };
  return inEnum ? { kind: "in-enum" } : { kind: "range", min: optionalFormula(min), max: optionalFormula(max) };
}
