import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, ImportError, importLayout, type ImportLayoutOptions } from "../../../src";
import { formatLayout } from "../../../src/language/format";
import { bitfmt, folderWith } from "../support/cli";
import { decodeToJson, hex } from "../support/decode";

const LOGGER = readFileSync(join(__dirname, "c-logger.h"), "utf8");

function imported(header: string, options: Partial<ImportLayoutOptions> = {}) {
  const warnings = [];
  const text = importLayout(header, {
    from: "c",
    warn: (line, message) => warnings.push(`${line}: ${message}`),
    ...options,
  });
  compile(text);
  return { text, warnings, words: text.replace(/ +/g, " ") };
}

function records(header: string, bytes: string, options = {}) {
  const { value, problems } = decodeToJson(imported(header, options).text, hex(bytes));
  assert.deepEqual(problems, []);
  return value.records;
}

describe("importing a C header", () => {
  it("keeps names, constants and comments, and shows the padding", () => {
    const { text, words, warnings } = imported(LOGGER);
    for (const part of [
      "//! What the data logger writes to its flash.\nendian little",
      "/// Starts every record.\nconst LOG_MAGIC = 0xA55A\nconst NAME_LEN = 7 /// without the NUL\nconst FLAG_LOW = 1 << 3\n\n",
      "type millivolts_t = u16 /// At the battery's terminals.",
      "/// What woke the logger.\nenum wake_t: u32 {\n WAKE_TIMER /// The usual.\n WAKE_BUTTON = 4\n WAKE_ALARM\n}",
      "/// One measurement.\n///\n/// Written once a minute.\nstruct log_record_t {",
      " name: cstring(NAME_LEN + 1)\n _: bytes(2) /// padding\n /// Seconds since 1970,\n /// in UTC.\n time: u32",
      " /// Sensors\n battery: millivolts_t",
    ])
      assert.ok(words.includes(part), `${part}\nis not in\n${text}`);
    assert.doesNotMatch(text, /Copyright|log_write|log_count|unused|VERSION/);
    assert.equal(formatLayout(text).text, text);
    assert.deepEqual(warnings, []);
  });

  const READINGS: [string, string, string, unknown, object?][] = [
    ["the last struct", "struct a { short x; }; struct b { char y; }; union c { int z; };", "ff", [{ y: -1 }]],
    [
      "a struct by its tag",
      "typedef struct a { char x; } a_t; struct b { int y; };",
      "01",
      [{ x: 1 }],
      { type: "struct a" },
    ],
    [
      "an ABI by another name",
      "struct a { long x; char c; };",
      "00000102 ff000000",
      [{ x: 258, c: 255 }],
      { abi: "PowerPC" },
    ],
    [
      "our keywords as names",
      "struct text { char size, at, _, true_, self, yield; }; typedef struct text bits; struct records { bits endian; };",
      "010203040506",
      [{ endian: { size: 1, at: 2, _: 3, true_: 4, self: 5, yield: 6 } }],
    ],
    [
      "a header's own u8",
      "typedef unsigned char u8; typedef char int8_t; struct a { u8 x; int8_t y[2]; };",
      "ff41ff",
      [{ x: 255, y: [65, -1] }],
    ],
    ["Keil's keyword", "typedef __packed struct { char c; short s; } a;", "010200", [{ c: 1, s: 2 }]],
    ["CMSIS's macros", "typedef __PACKED_STRUCT { __IO uint8_t c; short s; } a;", "010200", [{ c: 1, s: 2 }]],
    [
      "macros that paste and wrap",
      "#define U(n) uint##n##_t\n#define P(...) __VA_ARGS__ __attribute__((packed))\nP(struct a { U(8) c, d; U(16) s; char e; });",
      "0102030004",
      [{ c: 1, d: 2, s: 3, e: 4 }],
    ],
    [
      "a list in a macro",
      "#define ALL(X) X(A, 1) \\\n X(B, 2)\n#define ONE(n, v) K_##n = v,\nenum k : uint8_t { ALL(ONE) }; struct a { enum k x; };",
      "02",
      [{ x: "K_B" }],
    ],
    [
      "conditionals",
      "#define V 2\n#if V > 2 || defined X\n#error no\n#elif defined(V) && !NONE && (0 && 1 / 0) == 0\nstruct a { char x; };\n#else\n' junk\n#endif",
      "01",
      [{ x: 1 }],
    ],
    [
      "the target's macros",
      "struct a {\n#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__\nchar big;\n#else\nchar little;\n#endif\n};",
      "01",
      [{ big: 1 }],
      { abi: "be32" },
    ],
    [
      "C's arithmetic",
      "#define N 1 + 1\nstruct a { uint8_t x[N * 2], y[-7 / 2 + 4], z[(0u - 1) >> 31], w[(uint8_t)257], v['b' - 'a'], o[010 - 7]; };",
      "0102030405060708",
      [{ x: [1, 2, 3], y: [4], z: [5], w: [6], v: [7], o: [8] }],
    ],
    [
      "a macro that changes",
      "#define N 1\nstruct a { uint8_t x[N];\n#undef N\n#define N 2\nuint8_t y[N]; };",
      "010203",
      [{ x: [1], y: [2, 3] }],
    ],
    [
      "sizeof and offsetof",
      'struct h { char a; short b[2]; }; struct a { uint8_t x[offsetof(struct h, b[1]) - sizeof(((struct h *)0)->b) + sizeof "a"]; };',
      "0102",
      [{ x: [1, 2] }],
    ],
    ["a constant with a field's name", "enum { n = 1 }; struct a { uint8_t n, x[n]; };", "0509", [{ n: 5, x: [9] }]],
    [
      "a flexible array",
      "struct a { int n; char c; uint8_t data[]; };",
      "01000000 02 0304",
      [{ n: 1, c: 2, data: [3, 4] }],
    ],
    [
      "a counted array",
      "struct a { uint8_t n; char s[] __counted_by(n); };",
      "0141 024243",
      [
        { n: 1, s: "A" },
        { n: 2, s: "BC" },
      ],
    ],
    [
      "rows of text, and wide text",
      "struct a { char s[2][2]; char16_t w[2]; };",
      "41004243 44000000",
      [{ s: ["A", "BC"], w: "D" }],
    ],
    ["Linux's ordered integers", "struct a { __be16 b; __le16 l; };", "01020102", [{ b: 258, l: 513 }]],
    [
      "every member of a union",
      "struct a { union { uint8_t b; struct { uint8_t lo, hi; }; uint16_t w; }; };",
      "0102",
      [{ w: 513, b: 1, lo: 1, hi: 2 }],
    ],
    [
      "text in a union, which need not be valid",
      "union a { struct { char c; char s[1]; }; char t[1]; };",
      "41ff",
      [{ raw: "41ff", c: 65, s: "\ufffd", t: "A" }],
    ],
    [
      "a long double that is infinite",
      "struct a { long double x; };",
      "0000000000000080ffff 000000000000",
      [{ x: "-Infinity" }],
    ],
    [
      "pointers to what is unknown",
      "typedef HAL_Status (*cb)(Foo *); struct a { FILE *f; cb c; };",
      "01000000 02000000",
      [{ f: 1, c: 2 }],
      { abi: "arm" },
    ],
  ];
  for (const [what, header, bytes, expected, options] of READINGS)
    it(`reads ${what}`, () => assert.deepEqual(records(header, bytes, options), expected));

  const doubling = Array.from({ length: 40 }, (_, n) => `#define M${n + 1} M${n} M${n}\n`).join("");
  const REFUSALS: [string, number, RegExp][] = [
    ["struct a {\n  foo_t x;\n};", 2, /'foo_t' is not defined/],
    ["struct a {\n  foo_t x;\n};\nstruct b { int y; };", 2, /'foo_t' is not defined/],
    ["struct a {\n  int x[N];\n};", 2, /'N' is not a constant/],
    ["struct a {\n  struct a again;\n};", 2, /not defined before this/],
    ["struct a {\n  int x\n  int y;\n};", 2, /Expected ';' after 'x'/],
    ["struct a {\n  int x;\n", 1, /'\{' is never closed/],
    ["struct a { int x; }\nstruct b { int y; };", 1, /Expected a name or ';'/],
    ["struct a {\n  char x : 9;\n};", 2, /from 1 to 8 bits/],
    ["struct a {\n  float x : 3;\n};", 2, /integer type/],
    ["struct a {\n  int x;\n  union { int x; };\n};", 3, /already a member 'x'/],
    ["struct a {\n  int x[];\n  int y;\n};", 2, /only at the end/],
    ["struct a {\n  float _Complex z;\n};", 2, /not supported/],
    ["typedef int v4 __attribute__((vector_size(16)));\nstruct a { v4 x; };", 1, /'vector_size' is not supported/],
    ["#pragma scalar_storage_order big-endian\nstruct a { int x; };", 1, /not supported/],
    ["#pragma pack(3)\nstruct a { int x; };", 1, /N is 1, 2, 4/],
    ["struct a {\n  char c; int x;\n} PACKED;", 3, /'PACKED' is not defined/],
    ["typedef struct {\n  char c; int x;\n} TIGHT a;", 3, /'TIGHT' is not defined/],
    ["struct ALIGNED(8) {\n  int x;\n} a;", 1, /'ALIGNED' is not defined/],
    ["PACK_BEGIN;\nstruct a { int x; };", 1, /'PACK_BEGIN' is not defined/],
    ["struct b { int y; };\nWRAP(struct a { int x; });", 2, /'WRAP' is not defined/],
    ["struct a { long x; };\n_Static_assert(sizeof(struct a) == 4);", 2, /fails on x86-64/],
    ["\n#ifdef X\nstruct a { int x; };", 2, /no '#endif'/],
    ["\n#error Define BOARD", 2, /Define BOARD/],
    ["struct a { int x; };\n/* open", 2, /never closed/],
    ["\nclass a { int x; };", 2, /C\+\+/],
    ["int f(void);", 1, /defines no struct/],
    ["\nstruct a {};", 2, /takes no bytes/],
    ["struct a {\n  int x[1 << 30][1 << 30];\n};", 2, /larger than any record/],
    [`${doubling}struct a { int M40; };`, 41, /expands too far/],
    [`struct a { int x[${"(".repeat(9000)}1${")".repeat(9000)}]; };`, 1, /too deeply/],
    [`${"struct { ".repeat(9000)} int x; ${"} y; ".repeat(9000)}`, 1, /too deeply/],
  ];
  for (const [header, line, message] of REFUSALS)
    it(`refuses ${JSON.stringify(header.slice(0, 50))}`, () =>
      assert.throws(() => imported(header), { constructor: ImportError, line, message }));

  it("warns of what the header leaves open", () => {
    const warning = (header, options?) => imported(header, options).warnings.join("\n");
    assert.match(warning("typedef struct { int x; }\na __attribute__((packed));"), /^2: GCC does not pack/);
    assert.match(warning("struct a { int n;\nchar s[0]; };"), /^2: .*how long 's' is/);
    assert.match(warning("struct a { enum { X } e; };", { abi: "arm32" }), /^1: .*arm-none-eabi/);
    assert.match(
      warning("struct a {\nfoo_t x; };\nstruct b { int y; };", { type: "b" }),
      /^2: .*on line 1 is left out/,
    );
    assert.match(warning('#include "gone.h"\nstruct a { int x; };'), /^1: gone.h is not found/);
  });

  it("lets no comment out of its line", () => {
    const { text } = imported("/* a\u2028b: u8\x1b[0m */\nstruct a { char x; /* \u202e */ };");
    assert.doesNotMatch(text.replaceAll("\n", ""), /[^ -~]/);
  });

  describe("from the command line", () => {
    const cwd = folderWith({
      "plain/log.h": LOGGER,
      "windows/log.h": `\ufeff${LOGGER.replaceAll("\n", "\r\n")}`,
      "wide/log.h": Buffer.from(`\ufeff${LOGGER}`, "utf16le"),
      "legacy.H": Buffer.from("struct a { char t; /* °C */ };", "latin1"),
      "src/main.h": '#include "sub/a.h"\n#include <sub/a.h>\nstruct rec { inner_t x[N]; };',
      "src/sub/a.h":
        '#pragma once\n#include "../../b.h"\nstruct spare { foo_t f; };\ntypedef struct { word v; } inner_t;',
      "b.h": "#define N 2\n#define OTHER 3\ntypedef unsigned short word;",
      "src/bad.h": '#include "sub/a.h"\nstruct rec { struct spare s; };',
      "ring.h": '\n#include "ring.h"',
    });

    it("reads a file however it was saved", () => {
      const { out } = bitfmt(cwd, "import plain/log.h");
      assert.match(out, /struct log_record_t/);
      for (const folder of ["windows", "wide"]) assert.equal(bitfmt(cwd, `import ${folder}/log.h`).out, out);
      assert.match(bitfmt(cwd, "import legacy.H").out, /\/\/\/ °C/);
    });

    it("takes from included files what it needs", () => {
      const { out, err } = bitfmt(cwd, "import src/main.h --abi be32");
      assert.equal(err, "");
      assert.doesNotMatch(out, /OTHER|spare/);
      assert.deepEqual(decodeToJson(out, hex("00010002")).value, { records: [{ x: [{ v: 1 }, { v: 2 }] }] });
      const path = join(cwd, "src/main.h");
      assert.equal(importLayout(readFileSync(path, "utf8"), { from: "c", abi: "be32", path }), out);
    });

    it("names the file and the line of what is wrong", () => {
      for (const [args, message] of [
        ["src/bad.h", /^src\/sub\/a\.h:3: error: The type 'foo_t'/],
        ["ring.h", /^ring\.h:2: error: .*ring/],
        ["plain/log.h --type log_recrod_t", /Did you mean 'log_record_t'/],
        ["plain/log.h --abi avr", /not one of the ABIs: x86-64, arm32/],
        ["src/main.h -o b.h", /would write over b\.h/],
      ] as const) {
        const { status, out, err } = bitfmt(cwd, `import ${args}`);
        assert.match(err, message);
        assert.deepEqual([status, out], [2, ""]);
      }
    });
  });
});
