// A joscompress schema, as a layout for the text that it packs: values between commas, with the keys left out.
import { parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { printable, quote } from "../codecs/text";
import { splitLines } from "../codecs/text-file";
import { closest, didYouMean } from "../language/suggest";
import { refuse, type ImportOptions } from "./importer";
import { claimName, fieldName, indent, render, typeName, type Line } from "./layout-text";

const MAX_DEPTH = 100;
const SCALARS = new Map([
  ["string", "String"],
  ["int", "Int"],
  ["float", "Float"],
  ["bool", "Bool"],
]);

/** Each is written out if the layout names it, or one above it here does. */
const BUILDING_BLOCKS: Record<string, string> = {
  List: String.raw`struct List<T> {
  _:     text(1) == "["
  items: T[while !fits(ListEnd)] separator(",")
  _:     ListEnd
  yield items
}`,
  String: String.raw`/// Nothing in it is escaped or unescaped.
type String = Piece as(switch it { "null", "undefined" => null, _ => unquote(it) })`,
  Int: String.raw`/// A fraction is dropped.
type Int = Piece as(switch it {
  "null", "undefined"            => null
  "NaN", "Infinity", "-Infinity" => float(it)
  _                              => contains(it, "e+") ? float(leading_number(it)) : int(decimal(leading_number(it)))
})`,
  Float: `type Float = Piece as(switch it { "null", "undefined" => null, _ => float(leading_number(it)) })`,
  Bool: `type Bool = Piece as(switch it { "null", "undefined" => null, "1" => true, "0" => false, "" => error("is missing"), _ => false })`,
  Raw: `/// A type that joscompress does not know gives the text as it stands.
type Raw = Piece as(switch it { "null", "undefined" => null, "" => error("is missing"), _ => it })`,
  Null: `type Null = Piece as(switch it { "null", "undefined" => null, _ => error("is neither null nor in its brackets") })`,
  Piece: String.raw`/// One value's text.
type Piece = text(before: [",", "]", "}", "\r", "\n"], outside: ["\"", "[]", "{}"], escape: "\\")`,
  Surplus: String.raw`/// Values that the schema has no keys for.
type Surplus = text(before: "}", outside: ["\"", "[]", "{}"], escape: "\\")`,
  Comma: `type Comma = text(1) == ","`,
  ListEnd: `type ListEnd = text(1) == "]"`,
  ObjectEnd: `type ObjectEnd = text(1) == "}"`,
  End: `type End = text(..) where trim(it) == ""`,
  Stray: `type Stray = bytes(..) as(error("is no part of any value"))`,
  LineBreak: `type LineBreak = u8 where it == 10 || it == 13`,
  ByteOrderMark: `type ByteOrderMark = bytes(3) == x"EF BB BF"`,
};

export function importJosc(text: string, { name, warn }: ImportOptions): string {
  return new SchemaWriter(text, warn).layout(name);
}

class SchemaWriter {
  private readonly structs: string[] = [];
  private readonly taken = new Set(Object.keys(BUILDING_BLOCKS));

  constructor(
    private readonly text: string,
    private readonly warn: ImportOptions["warn"],
  ) {}

  layout(name: string): string {
    const errors: ParseError[] = [];
    const root = parseTree(this.text, errors, { allowTrailingComma: true });
    if (!root || errors.length > 0) {
      const reason = errors[0] && printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, " $&");
      return this.refuse(errors[0] ?? { offset: 0 }, `This is not valid JSON: ${reason?.toLowerCase()}.`);
    }
    if (root.type !== "object" && root.type !== "array") this.refuse(root, "A schema is an object or an array.");
    const members =
      root.type === "object"
        ? [...render(this.fields(root, 0)), "if !fits(Comma) && !fits(End) { _: Stray }"]
        : [
            `items: (${this.element(root, "", 0)})[while $remaining > 0 && !fits(LineBreak)] separator(",")`,
            "if !fits(End) { _: Stray }",
            "yield items",
          ];
    const top = [
      `//! Text that joscompress packs by the schema ${printable(name)}`,
      "",
      "if fits(ByteOrderMark) { _: ByteOrderMark }",
    ];
    const parts = [[...top, ...members].join("\n").replace(/^items: \((\w+)\)/m, "items: $1"), ...this.structs];
    for (const [block, declaration] of Object.entries(BUILDING_BLOCKS))
      if (parts.some((part) => new RegExp(`\\b${block}\\b`).test(part))) parts.push(declaration);
    return `${parts.join("\n\n")}\n`;
  }

  private lineOf({ offset }: { offset: number }): number {
    return splitLines(this.text.slice(0, offset)).length;
  }

  private refuse(place: { offset: number }, message: string): never {
    return refuse(this.lineOf(place), message);
  }

  private scalar(schema: Node): string {
    const known = SCALARS.get(schema.value);
    if (known) return known;
    const hint = didYouMean(closest(schema.value, SCALARS.keys()));
    this.warn?.(
      this.lineOf(schema),
      `joscompress has no type ${quote(schema.value)}, and gives its text as it stands.${hint}`,
    );
    return "Raw";
  }

  /** An object puts its keys in JavaScript's order, with those that are like integers first, as joscompress has them. */
  private fields(object: Node, depth: number): Line[] {
    const properties = (object.children ?? []).map(
      ({ children = [] }) => [String(children[0].value), children[1]] as const,
    );
    return Object.entries(Object.fromEntries(properties)).map(([key, schema], i, { length }) => {
      if (/^(\(yield\)|_#\d+)$/.test(key)) this.refuse(schema, `The key '${key}' cannot be the name of a field.`);
      return { name: fieldName(key), type: this.type(schema, key, depth) + (i < length - 1 ? ", _: Comma" : "") };
    });
  }

  private element(array: Node, key: string, depth: number): string {
    if (array.children?.length !== 1) this.refuse(array, 'An array has one schema, for its elements, as in ["int"].');
    return this.type(array.children[0], `${key} item`, depth);
  }

  private type(schema: Node, key: string, depth: number): string {
    if (depth > MAX_DEPTH) this.refuse(schema, `The schema is nested more than ${MAX_DEPTH} levels deep.`);
    if (schema.type === "string") return this.scalar(schema);
    if (schema.type === "array") return nullable("[", `List<${this.element(schema, key, depth + 1)}>`);
    if (schema.type !== "object")
      this.refuse(schema, 'Expected "string", "int", "float", "bool", an object or an array of one schema.');
    const name = claimName(typeName(key, "Object"), this.taken);
    const place = this.structs.push("") - 1;
    const members = render([
      { name: "_", type: 'text(1) == "{"' },
      ...this.fields(schema, depth + 1),
      "if !fits(ObjectEnd) { _: Surplus }",
      { name: "_", type: "ObjectEnd" },
    ]);
    this.structs[place] = [`struct ${name} {`, ...indent(members), "}"].join("\n");
    return nullable("{", name);
  }
}

const nullable = (opener: string, type: string): string => `switch peek(text(1)) { "${opener}" => ${type}, _ => Null }`;
