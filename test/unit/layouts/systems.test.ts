import assert from "node:assert/strict";
import { be, concat, decodeSound, hex, le, type Loose } from "./support";

describe("the elf layout", () => {
  /** An object file with a string table, and a symbol table that holds `main`. */
  function objectFile(width: number, int: typeof be): Buffer {
    const words = (...values: number[]) => concat(...values.map((value) => int(width, value)));
    const strings = concat("\0.strtab\0.symtab\0main\0");
    const kind = concat(hex("12 00"), int(2, 0xfff1));
    const symbol =
      width === 8 ? concat(int(4, 17), kind, words(0x1000, 7)) : concat(int(4, 17), words(0x1000, 7), kind);
    const section = (name: number, type: number, offset: number, size: number, link: number) =>
      concat(int(4, name), int(4, type), words(2, 0, offset, size), int(4, link), int(4, 0), words(1, 0));
    const start = 40 + 3 * width;
    return concat(
      "\x7fELF",
      be(1, width / 4),
      be(1, int === le ? 1 : 2),
      be(1, 1),
      Buffer.alloc(9),
      int(2, 1),
      int(2, 0),
      int(4, 1),
      words(0, 0, start + strings.length + symbol.length),
      int(4, 0),
      ...[start, 0, 0, 16 + 6 * width, 3, 1].map((value) => int(2, value)),
      strings,
      symbol,
      section(0, 0, 0, 0, 0),
      section(1, 3, start, strings.length, 0),
      section(9, 2, start + strings.length, symbol.length, 1),
    );
  }

  for (const width of [4, 8]) {
    for (const [order, int] of Object.entries({ little: le, big: be })) {
      it(`names sections and symbols in ${8 * width} bits, ${order}-endian`, () => {
        const sections = decodeSound("elf", objectFile(width, int)).section_headers;
        assert.deepEqual(
          sections.map((section: Loose) => section.name),
          ["", ".strtab", ".symtab"],
        );
        assert.equal(sections[1].flags.alloc, true);
        const [{ name, value, size, bind, type, shndx }] = sections[2].data;
        assert.deepEqual(
          [name, Number(value), Number(size), bind, type, shndx],
          ["main", 0x1000, 7, "global", "func", "abs"],
        );
      });
    }
  }
});

describe("the sqlite layout", () => {
  /** A page of 512 bytes: `start`, then zeros, then `end`. */
  const page = (start: Buffer, end = hex("")) => concat(start, Buffer.alloc(512 - start.length - end.length), end);

  function firstPage(cell: Buffer, trunk = 0, freePages = 0): Buffer {
    const header = concat(
      "SQLite format 3\0",
      hex("0200 01 01 00 402020"),
      Buffer.alloc(8),
      be(4, trunk),
      be(4, freePages),
      Buffer.alloc(16),
      be(4, 1),
      Buffer.alloc(40),
    );
    return page(
      concat(header, hex("0D 0000 0001"), be(2, 512 - cell.length), hex("00"), be(2, 512 - cell.length)),
      cell,
    );
  }

  it("reads a record, and a rowid of nine bytes", () => {
    const { cell } = decodeSound("sqlite", firstPage(hex("09 FFFFFFFFFFFFFFFFFE 05 00 09 02 11 FF00 6869"))).pages[0]
      .b_tree.cells[0];
    assert.deepEqual([Number(cell.rowid), cell.record.values], [-2, [null, 1, -256, "hi"]]);
  });

  it("splits a payload between its cell and an overflow page", () => {
    // Of 547 bytes, a number and a blob of 542, 39 stay in the cell and 508 overflow.
    const cell = concat(hex("8423 01 04 01 8848 2A"), Buffer.alloc(34), be(4, 2));
    const { pages } = decodeSound("sqlite", concat(firstPage(cell), page(be(4, 0))));
    const { record, first_overflow_page } = pages[0].b_tree.cells[0].cell;
    assert.deepEqual([record.values, first_overflow_page, pages[1].overflow.data.length], [[42], 2, 508]);
  });

  it("does not read what is left on a free page", () => {
    const data = concat(
      firstPage(hex("01 01 01"), 2, 2),
      page(hex("00000000 00000001 00000003")),
      page(hex("0D 0000 FFFF")),
    );
    assert.deepEqual(
      decodeSound("sqlite", data).pages.map((found: Loose) => "free" in found),
      [false, true, true],
    );
  });
});
