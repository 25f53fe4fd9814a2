// From YAML to the types and enums of one file.
import { DOC_KEYS, readDoc, readField, readId, readInstance, readParam, readSwitch } from "./read-attribute";
import type { EnumSpec, FileSpec, Order, TypeSpec } from "./spec";
import { entriesOf, integerIn, keysOf, listOf, parseYaml, quoted, refuseAt, textOf, type Yaml } from "./yaml";

const TYPE_KEYS = [...DOC_KEYS, "meta", "params", "seq", "instances", "types", "enums", "to-string"] as const;
// prettier-ignore
const META_KEYS = [
  "id", "title", "application", "file-extension", "xref", "tags", "license", "ks-version", "ks-debug", "ks-opaque-types",
  "ks-zero-copy-substream", "imports", "encoding", "endian", "bit-endian",
] as const;

export function readFile(text: string, file?: string): FileSpec {
  const node = parseYaml(text, file);
  const written = "entries" in node ? node.entries.get("meta")?.value : undefined;
  if (!written) refuseAt({ line: 1, file }, "This is not a Kaitai Struct file: it has no 'meta' at its top.");
  const meta = keysOf(written, META_KEYS, "'meta'");
  return {
    top: readType(meta.id ?? refuseAt(written, "'meta' needs an 'id'."), node),
    title: meta.title && textOf(meta.title),
    license: meta.license && textOf(meta.license),
    extensions: listOf(meta["file-extension"]).map(textOf),
    imports: listOf(meta.imports).map((item) => ({ line: item.line, file, name: textOf(item) })),
  };
}

function readOrder(node: Yaml): Order {
  const order = textOf(node);
  return order === "le" || order === "be" ? order : refuseAt(node, `Expected 'le' or 'be', not ${quoted(order)}.`);
}

function readType(id: Yaml, node: Yaml, outer?: TypeSpec): TypeSpec {
  const keys = keysOf(node, TYPE_KEYS, "a type");
  const meta = keys.meta ? keysOf(keys.meta, META_KEYS, "'meta'") : {};
  if (outer && meta.imports) refuseAt(meta.imports, "'imports' belongs in the 'meta' at the top of the file.");
  const type: TypeSpec = {
    line: id.line,
    file: id.file,
    id: readId(id),
    outer,
    doc: readDoc(keys),
    endian: outer?.endian,
    bitEndian: meta["bit-endian"] ? readOrder(meta["bit-endian"]) : (outer?.bitEndian ?? "be"),
    encoding: meta.encoding ? { ...meta.encoding, name: textOf(meta.encoding) } : outer?.encoding,
    params: [],
    seq: [],
    instances: [],
    attributes: new Map(),
    types: new Map(),
    enums: new Map(),
  };
  if (meta.endian && "entries" in meta.endian) {
    const { on, cases } = readSwitch(meta.endian);
    type.endian = { owner: type, on, cases: cases.map(({ key, value }) => ({ key, order: readOrder(value) })) };
  } else if (meta.endian) type.endian = readOrder(meta.endian);

  type.params = listOf(keys.params).map((item) => readParam(item, type));
  type.seq = listOf(keys.seq).map((item) => readField(item, type));
  type.instances = [...entriesOf(keys.instances).values()].map(({ key, value }) => readInstance(key, value, type));
  for (const attribute of [...type.params, ...type.seq, ...type.instances]) {
    if (attribute.id === undefined) continue;
    const earlier = type.attributes.get(attribute.id);
    if (earlier) refuseAt(attribute, `There is already a '${attribute.id}' here, on line ${earlier.line}.`);
    type.attributes.set(attribute.id, attribute);
  }
  // Kaitai shows a field with no id under this name. One whose contents are fixed has nothing to show.
  for (const [i, field] of type.seq.entries()) if (!field.contents) field.id ??= `_unnamed${i}`;
  for (const [name, { key, value }] of entriesOf(keys.types)) type.types.set(name, readType(key, value, type));
  for (const [name, { key, value }] of entriesOf(keys.enums)) type.enums.set(name, readEnum(key, value, type));
  return type;
}

function readEnum(id: Yaml, node: Yaml, outer: TypeSpec): EnumSpec {
  const members = [...entriesOf(node)].map(([written, { key, value: member }]) => {
    const value = integerIn(written) ?? refuseAt(key, `${quoted(written)} is not a whole number.`);
    const keys = "entries" in member ? keysOf(member, [...DOC_KEYS, "id"], "an enum's member") : { id: member };
    return {
      line: key.line,
      file: key.file,
      id: readId(keys.id ?? refuseAt(key, "An enum's member needs an 'id'.")),
      value,
      spelling: /^-?0[xbo]/i.test(written) ? written : String(value),
      doc: "entries" in member ? readDoc(keys) : [],
    };
  });
  return { line: id.line, file: id.file, id: readId(id), outer, members };
}
