import assert from "node:assert/strict";
import { compile } from "../../../src";
import vectors from "../../vectors/sbor.json";
import { bundled, hex, toHex } from "../layouts/support";
import { asJson } from "../support/decode";

type Schema =
  | string
  | {
      struct?: Record<string, Schema>;
      structNullable?: Record<string, Schema>;
      tuple?: Schema[];
      array?: Schema;
      option?: Schema;
      map?: { key: Schema; value: Schema };
      enum?: { variant: string; schema?: Exclude<Schema, string> }[];
    };

interface Case {
  id: string;
  op: string;
  note: string;
  hex: string;
  networkId?: number;
  programmatic?: unknown;
  schema?: Schema;
  expected: { error?: string; path?: string[]; programmatic?: unknown; $map?: unknown };
}

/** The layout that a user would write for one of ez-mode's schemas. */
function layoutOf(root: Schema): string {
  const declarations: string[] = [];
  const fields = (members: Record<string, Schema>): string =>
    Object.entries(members)
      .map(([name, schema]) => `${name}: ${typeOf(schema)}\n`)
      .join("");
  const items = (schemas: Schema[]): string => {
    const members = Object.fromEntries(schemas.map((schema, i) => [`item${i}`, schema]));
    return `{ ${fields(members)} yield [${Object.keys(members).join(", ")}] }`;
  };
  const typeOf = (schema: Schema): string => {
    if (typeof schema === "string") return `sbor.${schema[0].toUpperCase()}${schema.slice(1)}`;
    if (schema.struct) return `sbor.Struct<{ ${fields(schema.struct)} }>`;
    if (schema.structNullable) return `sbor.NullableStruct<{ ${fields(schema.structNullable)} }>`;
    if (schema.tuple) return `sbor.Tuple<${items(schema.tuple)}>`;
    if (schema.array) return `sbor.Array<${typeOf(schema.array)}>`;
    if (schema.option) return `sbor.Option<${typeOf(schema.option)}>`;
    if (schema.map) return `sbor.Map<${typeOf(schema.map.key)}, ${typeOf(schema.map.value)}>`;
    const variants = schema.enum ?? [];
    declarations.push(`enum Variant: u8 { ${variants.map(({ variant }) => variant).join(", ")} }`);
    const arms = variants.flatMap(({ variant, schema: body }) => {
      if (!body) return [];
      const type = body.struct ? `sbor.Fields<{ ${fields(body.struct)} }>` : `sbor.Items<${items(body.tuple ?? [])}>`;
      return [`${variant} => ${type}\n`];
    });
    return `sbor.Enum<{ variant: Variant, if variant != Bare { value: switch variant { ${arms.join("")} } } }>`;
  };
  return `import "sbor" as sbor\nroot: sbor.Payload<${typeOf(root)}>\nyield root\n${declarations.join("\n")}`;
}

describe("the sbor layout", () => {
  for (const vector of vectors.cases as unknown as Case[]) {
    const { id, op, note, networkId = 1, schema, expected } = vector;
    const bytes = hex(vector.hex);
    const constants = { NETWORK: networkId, PREFIX: bytes[0] === 0x5b ? 0x5b : 0x5c };

    it(`${id}: ${note}`, () => {
      const { value, problems } = bundled("sbor", { NETWORK: networkId }).decode(bytes);
      if (op === "invalid") return assert.notDeepEqual(problems, []);
      assert.deepEqual(problems, []);
      const programmatic = op === "basic" ? expected : (vector.programmatic ?? expected.programmatic);
      if (programmatic) assert.equal(JSON.stringify(value), JSON.stringify(programmatic));
      assert.equal(toHex(bundled("sbor", constants).encode(programmatic ?? value)), vector.hex);
    });

    if (!schema) continue;
    it(`${id}: as a plain value`, () => {
      const { value, problems } = compile(layoutOf(schema), { constants }).decode(bytes);
      if (expected.error) {
        assert.equal(problems.length, 1);
        return assert.ok(problems[0].path.startsWith(expected.path?.join(".") ?? ""), problems[0].path);
      }
      assert.deepEqual(problems, []);
      assert.deepEqual(asJson(value), expected.$map ?? expected);
    });
  }

  const encode = (value: unknown): string => toHex(bundled("sbor").encode(value));

  it("encodes what a gateway returns, with its names", () => {
    const fields = [{ kind: "Decimal", value: "1.0", field_name: "amount", type_name: null }];
    const value = { kind: "Enum", type_name: "Option", variant_id: 1, variant_name: "Some", fields };
    assert.equal(encode(value), `5c220101a0000064a7b3b6e00d${"00".repeat(16)}`);
  });

  it("refuses what the bytes cannot hold, by path", () => {
    const inTuple = (field: unknown) => (): string => encode({ kind: "Tuple", fields: [field] });
    const testAddress = "resource_tdx_2_1t43338f6hlh7we6kkgu4zp99xs0c7fvp89ps3sgrdk5dfc4wa2p5wd";
    assert.throws(inTuple({ kind: "U8", value: "256" }), /fields\[0\]\.value: .*0 to 255/);
    assert.throws(inTuple({ kind: "Decimal", value: "1e-19" }), /fields\[0\]\.value: .*nearest/);
    assert.throws(inTuple({ kind: "Reference", value: testAddress }), /would read back as "resource_rdx1/);
    assert.throws(inTuple({ kind: "Reference", value: `${testAddress}q` }), /checksum/);
    assert.throws(inTuple({ kind: "NonFungibleLocalId", value: "<a-b>" }), /fields\[0\]\.value/);
    assert.throws(inTuple({ kind: "Strung", value: "" }), /fields\[0\]\.kind: .*String/);
    const elements = [{ kind: "U16", value: "1" }];
    assert.throws(inTuple({ kind: "Array", element_kind: "U32", elements }), /elements\[0\]\.kind: .*U32/);
  });

  it("finds Scrypto's kinds in a basic payload", () => {
    for (const payload of [`5ba0${"00".repeat(24)}`, "5b208000", "5c200d00", "5c23070000"])
      assert.equal(bundled("sbor").decode(hex(payload)).problems.length, 1, payload);
  });

  const typed = (type: string, payload: string, declarations = ""): { value: unknown; lines: string[] } => {
    const layout = compile(`import "sbor" as sbor\nroot: sbor.Payload<${type}>\nyield root\n${declarations}`);
    const { value, problems } = layout.decode(hex(payload));
    return { value: asJson(value), lines: problems.map(({ path, message }) => `${path}: ${message}`) };
  };

  it("reports a mismatch by its path, and reads on", () => {
    const type = "sbor.Array<sbor.Struct<{ id: sbor.Number, tag: sbor.String }>>";
    assert.deepEqual(typed(type, "5c 202102 02 0701 0c0161 02 0101 0c0162"), {
      value: [
        { id: 1, tag: "a" },
        { id: null, tag: "b" },
      ],
      lines: ["[1].id: is Bool, but should be an integer"],
    });
  });

  it("reads a type that holds itself", () => {
    const tree = "type Tree = sbor.Struct<{ n: sbor.Number, children: sbor.Array<Tree> }>";
    assert.deepEqual(typed("Tree", "5c 2102 0701 202101 02 0702 202100", tree), {
      value: { n: 1, children: [{ n: 2, children: [] }] },
      lines: [],
    });
  });

  it("holds a tuple to its length, and a typed payload to the wire format", () => {
    const pair = "sbor.Tuple<{ a: sbor.Bool, b: sbor.Bool, yield [a, b] }>";
    assert.match(typed(pair, "5c 2103 0101 0101 0101").lines.join(), /more fields/);
    assert.match(
      typed(`sbor.Struct<{ t: ${pair}, c: sbor.Bool }>`, "5c 2102 2101 0101 0100").lines.join(),
      /^t\.b: is missing[^,]*$/,
    );
    assert.equal(typed("sbor.Bool", "5c 0101 00").lines.length, 1);
    assert.deepEqual(typed("sbor.Bytes", "5c 2007 02 abcd").value, "abcd");
  });
});
