import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { readCapture } from "../../../src/bytes/text/capture";
import { formOfName, type TextForm } from "../../../src/bytes/text/text-forms";

function read(text: string | Buffer, form: TextForm = "hex"): string {
  return Buffer.concat(readCapture(Buffer.from(text), form).segments.map(({ bytes }) => bytes)).toString("hex");
}

describe("hex as people paste it", () => {
  const sameBytes = [
    "0aDEad41",
    "0a de\tad\n41\n",
    "0ade ad41",
    "a:de:ad:41",
    "0A-DE-AD-41",
    "0x0adead41",
    "0xa, 0XDE, 0xad, 0x41,",
    "\\x0a\\xde\\xad\\x41",
    "b'\\n\\xde\\xadA'",
    'char s[] = "\\x0a\\xde"\n  "\\xad\\x41";',
    "static const uint8_t a1[4] = { /* 0x99 */ 10, 0xdeU, // {0x98}\n 0255, 'A' };",
    "new byte[] { 0x0a, (byte) 0xde, -83, 65 }",
    "[0a de ad 41]",
    "; face\n0ade ad 41 # a note",
    "00000000: \x1b[1;33m0a\x1b[0mde ad41  ...A",
    "# a note\n0a de ad 41",
    "$ xxd a.bin\n00000000: 0ade ad41    ...A",
    "0000   0a de ad 41                                       ...A",
    "\t0x0000:  0ade ad41  ...A",
  ];
  for (const text of sameBytes) it(`reads ${JSON.stringify(text)}`, () => assert.equal(read(text), "0adead41"));

  it("reads any encoding and line end alike", () => {
    const text = "\ufeff00000000  61 62 20 63 64  |ab cd|\r\n00000005\r\n";
    const wide = Buffer.from(text, "utf16le");
    for (const file of [text, text.replaceAll("\n", ""), wide, wide.subarray(2), Buffer.from(wide).swap16()])
      assert.equal(read(file), "6162206364");
  });

  const refused: [string, RegExp][] = [
    ["de ad b", /line 1, column 7: 'b' has an odd number/],
    ["de ad\nbe eg", /line 2, column 5: 'g' is not a hex digit/],
    ["0000000 adde efbe\n0000004", /byte order/],
    ["00000000: 64636261 68676665  abcdefgh", /byte order/],
    ["uint16_t a[] = { 0x01, 0x02 };", /byte order/],
    ["0x1234, 0x5678", /byte order/],
    ["{ 10, 20 }", /decimal or hex/],
    ["char a[] = { 0x100 };", /'0x100' is not a byte/],
    ["cafebabe  de ad", /an offset or data/],
    ["00000000: 01001000 01101001  Hi", /neither hex bytes nor their text/],
    ["0000 de ad", /an offset or data/],
    ["00000000  de ad\n00000010  be ef", /line 2: the offset is 0x10/],
    ["00000000  de ad\n00000002  be eg", /line 2, column 14/],
    ["00000000  de ad\n*", /length is unknown/],
    ["0000  de ad\n\n0000  be ef", /line 3: a second dump/],
  ];
  for (const [text, message] of refused)
    it(`refuses ${JSON.stringify(text)}`, () => assert.throws(() => read(text), message));

  // Runs make `*` lines, and text such as "ab cd" looks like more bytes.
  const run = fc.oneof(fc.uint8Array({ maxLength: 20 }), fc.constantFrom(Buffer.alloc(48), Buffer.from("ab cd ef |*")));
  const files = fc
    .sample(fc.array(run, { minLength: 1, maxLength: 6 }), { seed: 5, numRuns: 15 })
    .map((runs) => Buffer.concat([...runs, Buffer.from("ab")]));
  const tools = [
    "xxd",
    "xxd -a -u",
    "xxd -g1",
    "xxd -c8 -g4",
    "xxd -p",
    "xxd -i",
    "hexdump -C",
    "od -t x1",
    "od -Ax -t x1z",
    "od -An -v -t x1",
    "base64",
  ];
  for (const tool of tools) {
    it(`reads what ${tool} prints`, function () {
      const [command, ...args] = tool.split(" ");
      for (const input of files) {
        const { stdout, status } = spawnSync(command, args, { input });
        if (status !== 0) this.skip();
        assert.equal(read(stdout, command === "base64" ? "base64" : "hex"), input.toString("hex"), String(stdout));
      }
    });
  }

  it("reads Base64 in armour, and places a bad digit", () => {
    assert.equal(read("-----BEGIN X-----\r\nZm9v\r\nYg==\r\n-----END X-----\r\n", "base64"), "666f6f62");
    assert.throws(() => read("Zm9v\nY!==", "base64"), /line 2, column 2/);
  });

  it("goes by the last extension alone", () => {
    assert.deepEqual(["A.HEX", "a.s19", "a.hex.bin", "a.txt", "hex"].map(formOfName), [
      "hex",
      "srec",
      "binary",
      "binary",
      "binary",
    ]);
  });
});
