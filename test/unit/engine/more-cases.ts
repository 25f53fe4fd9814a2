import { deflateRawSync, deflateSync, gzipSync } from "node:zlib";

const hexOf = (data) => Buffer.from(data).toString("hex");
const digits = hexOf("123456789");

// A name, a layout, the data, its value as JSON, then a pattern for each problem. The values are worked out from
// docs/language.md; checksums are the published check values, and compressed bytes come from Node's zlib.
// prettier-ignore
export const CASES = [
  // Terminators and padding
  ["padding is taken off", 'a: text(4, pad: " "), b: bytes(2, pad: 0xFF), c: u8', "61206220 ffff 07", { a: "a b", b: "", c: 7 }],
  ["long padding", "a: bytes(.., pad: 0)", "0001" + "00".repeat(700), { a: "0001" }],
  ["padded text is converted", 'a: text(4, pad: "*") as(int)', "31322a2a", { a: 12 }],
  ["a terminator within a length outranks padding", 'a: text(4, until: ";", pad: "+"), b: text(3, until: ";", pad: "+")', "612b3b62 632b2b", { a: "a+", b: "c" }],
  ["a terminator that is included, or not consumed", "a: bytes(until: 0, include: true), b: bytes(until: 0, consume: false), c: u8", "0100 02 00", { a: "0100", b: "02", c: 0 }],
  ["a terminator keeps to code units", 'a: text(until: "\\0", include: true, encoding: "utf-16le")', "6100 0002 0000", { a: "a\u0200\0" }],
  ["a terminator ends a window", "a: ({ x: u8[..] } size(until: 0, required: false))[..]", "0102 00 00 03", { a: [{ x: [1, 2] }, { x: [] }, { x: [3] }] }],
  ["a failure stays before the terminator", "a: { x: u16be } size(until: 0), b: u8", "01 00 07", { a: {}, b: 7 }, /^a.x: needs 2 bytes, but its window has only 1 byte left/],
  ["a window's terminator that never comes", "a: { x: u8 } size(until: 0)", "0102", {}, /^a: its terminator, x"00", never comes/],
  ["a transform comes after the terminator", "a: bytes(..) size(until: 0) via(rotate_left(1)), b: u8 via(rotate_right(9))", "8101 00 81", { a: "0302", b: 0xc0 }],

  // A struct's window
  ["at within a window", "_: u8, a: { x: u8, y: bytes(..) at(1, in: self) } size(3), z: u8 at(2, in: a), _: u8", "00 010203 04", { a: { x: 1, y: "0203" }, z: 3 }],
  ["at cannot leave the window", "a: { x: u8 at(3, in: self) } size(2), b: u16be", "0102 0304", { a: {}, b: 0x304 }, /^a.x: points to 0x3, past the end of its window, which has 2 bytes/],
  ["at out of transformed bytes", "k: u8, a: { x: u8 at(0, in: root), y: u8 at(0) } size(1) via(invert)", "05 fe", { k: 5, a: { x: 5, y: 1 } }],
  ["the size of a window, and the offset in it", "endian big\n_: u8\na: { x: u4, let own = window_offset(self), let outer = window_offset(parent), let n = window_size(self) } size(3)\nlet done = window_offset(a)\nlet all = window_size(self)", "00 100000 00", { a: { x: 1, own: 1, outer: 4, n: 3 }, done: 1, all: 5 }],

  // Lazy members
  ["what is absent is no problem in a lazy block", "a: u8, if a { b: u8 }\nlazy { let c = b + 1, let d = 1 / a, e: u8 at(b), if b { let f = 1 } else { let f = 2 }, let g = a }", "00", { a: 0, g: 0 }],
  ["other faults in a lazy block stay on their member", 'lazy { let a = int("x"), b: u8 at(9), c: u8 at(0) == 1 }\nd: u8', "02", { c: 2, d: 2 }, /^a: "x" is not a number/, /^b: points to 0x9/, /^c: is 2, but should be 1/],
  ["a lazy condition names a later field of the parent", "a: { x: u8, lazy { if parent.b == 2 { let y = x } } }[2], b: u8", "050602", { a: [{ x: 5, y: 5 }, { x: 6, y: 6 }], b: 2 }],
  ["a size names a lazy member", "n: u8, a: bytes(m), lazy { if n > 0 { m: u8 at(n) } else { let m = 0 } }", "02 aa 01", { n: 2, a: "aa", m: 1 }],
  ["a lazy field with nothing in it may point anywhere", "n: u8, lazy { a: u8[n] at(99), b: bytes(n + 1) at(99) }", "00", { n: 0, a: [] }, /^b: needs 1 byte, but the data ends here/],
  ["a lazy ring is left out", "struct N { to: u8, lazy { next: N at(to) } }\nn: N", "010201", { n: { to: 1, next: { to: 2, next: { to: 1 } } } }],
  ["lazy pointers both ways", "struct N { a: u8, b: u8, lazy { if a { left: N at(a) }, if b { right: N at(b) } } }\nlazy { n: N at(1) }", "00 0003 0100", { n: { a: 0, b: 3, right: { a: 1, b: 0 } } }],
  ["other arguments make no ring", "struct F(n) { lazy { if n > 1 { less: F(n - 1) at(0) }, let v = n > 1 ? n * less.v : 1 } }\nf: F(4)", "", { f: { less: { less: { less: { v: 1 }, v: 2 }, v: 6 }, v: 24 } }],
  ["let parameters", "struct P(let n, m) { x: bytes(n + m) }\na: P(1, 1)", "0102", { a: { n: 1, x: "0102" } }],

  // Ways round the tree
  ["words that fields have taken", "struct C { parent: u8, self: u8, root: u8, let v = [$parent.parent, $self.parent, $root.parent] }\nparent: u8, c: C, let w = c.$parent.parent", "09 010203", { parent: 9, c: { parent: 1, self: 2, root: 3, v: [9, 1, 9] }, w: 9 }],
  ["the root as a type", "n: u8, if n { next: root }, let first = root.n", "020100", { n: 2, next: { n: 1, next: { n: 0, first: 2 }, first: 2 }, first: 2 }],
  ["an element names those before it", "struct E { n: u8, if $index > 1 { x: bytes(parent.e[$index - 2].n) } }\ne: E[4]\nlet last = e[3].x", "01 02 00aa 00bbcc", { e: [{ n: 1 }, { n: 2 }, { n: 0, x: "aa" }, { n: 0, x: "bbcc" }], last: "bbcc" }],
  ["an element cannot count its own array", "e: { x: bytes(len(parent.e)) }[..]", "0102", { e: [{}] }, /^e\[0\].x: element 0 has not been read yet/],
  ["a null arm", "a: (switch peek(u8) { 1 => u8, _ => null })[2]", "0102", { a: [1, null] }],
  ["a switch chooses the byte order", 'm: text(1), endian switch m { "I" => little, "M" => big }, a: u16', "49 0100", { m: "I", a: 1 }],
  ["no arm for the byte order", 'm: text(1), endian switch m { "I" => little, "M" => big }, a: u16', "58 0100", { m: "X" }, /no arm of the switch matches "X"/],
  ["an enum from another width", "enum K: u8 { a = 1 }\nx: (u16be as(K) where is_named(it))[2]", "0001 0002", { x: ["a", 2] }, /^x\[1\]: is 2, which fails/],

  // Numbers
  ["256 bits", "endian big\na: u256, b: i256", "ff".repeat(64), { a: String(2n ** 256n - 1n), b: -1 }],
  ["53 and 54 bits", "endian big\na: u53, b: u54, _: u5", "ff".repeat(14), { a: 2 ** 53 - 1, b: String(2n ** 54n - 1n) }],
  ["odd widths take no byte order", "endian big\nbitorder lsb\na: u12, b: u4", "21f3", { a: 0x321, b: 15 }],
  ["a suffix changes only how groups combine", "endian little\na: u4, b: u16be, c: u4", "1a32b4", { a: 10, b: 0x2143, c: 11 }],
  ["small floats", "endian big\na: bf16, b: f16, c: f16, d: f32, e: f64", "4049 3555 7e00 ff800000 3fd5555555555555", { a: 3.14, b: 0.3333, c: "NaN", d: "-Infinity", e: 1 / 3 }],
  ["bool", "a: bool, b: bool", "0002", { a: false, b: true }],
  ["wide varints", "a: uleb128, b: zigzag", "ffffffffffffffffff01 ffffffffffffffffff01", { a: "18446744073709551615", b: "-9223372036854775808" }],
  ["a varint that is cut short", "a: uleb128", "8080", {}, /^a: the number is cut short/],
  ["a varint that never ends", "a: uleb128", "80".repeat(70), {}, /^a: .* more than 64 bytes/],
  ["long decimals", "a: packed(31, 2), b: packed(3), c: zoned(3, 1)", "1234567890123456789012345678901d 123f f1f2c3", { a: "-12345678901234567890123456789.01", b: 123, c: 12.3 }],
  ["an invalid digit marks its field", "a: bcd(2), b: packed(1), c: u8", "1a 15 07", { a: "1a", b: "15", c: 7 }, /^a: 0xA is not a decimal digit/, /^b: 0x5 is not a sign/],
  ["a wide scale", "endian big\na: u64 * 0.001, b: u64 * 0.5", "ffffffffffffffff 0000000000000003", { a: "18446744073709551.615", b: 1.5 }],
  ["a scale that is no decimal", "a: u8 / 3", "01", { a: 1 / 3 }],
  ["a scale from the data", "k: u8, a: u8 * k / 10", "0307", { k: 3, a: 2.1 }],
  ["an array of scaled numbers", "endian big\na: (i16 * 0.1)[2]", "0003fffd", { a: [0.3, -0.3] }],
  ["an order reaches an array's numbers", 'a: u32[2] order("dcba")', "01000000 02000000", { a: [1, 2] }],
  ["enums count on, and may be signed", "enum E: i8 { a = -2, b, c = 5, d }\nx: E[4]", "feff0607", { x: ["a", "b", "d", 7] }],
  ["a named register, low byte first", "endian little\nbits R: u16 { low: 0..3, top: 15, _: 4 }\nr: R\nlet t = r.top\nlet w = raw(r)", "0980", { r: { low: 9, top: true }, t: true, w: 0x8009 }],
  ["a wide register", "endian big\nr: bits u64 { all: 0..63, top: 60..63 as signed }", "f000000000000001", { r: { all: "17293822569102704641", top: -1 } }],

  // Text
  ["terminators", 'a: text(until: ","), b: bytes(until: 0x0A), c: text(until: "\\r\\n")', hexOf("ab,\x01\nx\ry\r\n"), { a: "ab", b: "01", c: "x\ry" }],
  ["a terminator that never comes", "a: u8, b: cstring", "016162", { a: 1 }, /^b: its terminator, x"00", never comes/],
  ["invalid text goes on", "a: text(2), b: u8", "61ff01", { a: "a\ufffd", b: 1 }, /^a: is not valid utf-8 text/],
  ["a stored replacement character is valid", "a: text(3)", "efbfbd", { a: "\ufffd" }],
  ["encodings", 'a: text(1, encoding: "latin1"), b: text(1, encoding: "CP1252"), c: text(4, encoding: "UTF-32BE"), d: text(1, encoding: "cp1047")', "e9 80 0001f600 ad", { a: "é", b: "€", c: "😀", d: "[" }],
  ["text off a byte boundary", "endian big\n_: u4, a: text(2), _: u4", "061620", { a: "ab" }],
  ["bytes while a condition holds", "a: bytes(while: peek(u8) < 3), b: u8", "000102 09", { a: "000102", b: 9 }],

  // Structure
  ["settings end with their block", "a: u8\nendian big\nif a == 1 { endian little\n b: u16 }\nc: u16", "01 0100 0100", { a: 1, b: 1, c: 256 }],
  ["a struct's own order wins", "endian little\nstruct B { endian big, v: u16 }\nstruct I { v: u16 }\nb: B, i: I", "0100 0100", { b: { v: 256 }, i: { v: 1 } }],
  ["a stated bit order outranks the default", "bitorder msb\nstruct L { endian little, a: u4, b: u4 }\nl: L", "12", { l: { a: 1, b: 2 } }],
  ["bit order cannot change within a byte", "endian big\nstruct L { endian little, a: u4 }\nn: u8, f: flag[n], l: L", "04ff", { n: 4, f: [true, true, true, true] }, /^l: the bit order changes in the middle of a byte/],
  ["one name in two branches", "endian big\nwide: bool\nif wide { n: u16 } else { n: u8 }\nd: bytes(n)", "01 0001 aa", { wide: true, n: 1, d: "aa" }],
  ["else if", "a: u8\nif a == 1 { x: u8 } else if a == 2 { y: u8 } else { z: u8 }", "0205", { a: 2, y: 5 }],
  ["ranges, lists and text in a switch", 'a: (switch peek(u8) { 1, 2 => u8, 3..9 => bytes(1), _ => text(1) })[3]\nb: switch a[2] { "A" => flag, _ => u8 }', "020941 80", { a: [2, "09", "A"], b: true }],
  ["no arm ends the window", "k: u8\nb: switch k { 1 => u8 } size(1)\nc: u8", "020304", { k: 2, c: 4 }, /^b: no arm of the switch matches 2/],
  ["no arm ends the decode", "k: u8\nb: switch k { 1 => u8 }\nc: u8", "020304", { k: 2 }, /^b: no arm/],
  ["a division by zero ends the decode", "a: u8\nlet q = 1 / a\nb: u8", "0001", { a: 0 }, /^q: division by zero/],
  ["a negative size", "a: u8, w: { b: bytes(a - 2) } size(1), c: u8", "010203", { a: 1, w: {}, c: 3 }, /^w.b: the length is negative: -1/],
  ["a window past the data", "w: { a: u8, rest: bytes(..) } size(9), c: u8", "0102", { w: { a: 1, rest: "02" } }, /^w: needs 9 bytes, but the data has only 2/],
  ["a window in bits", "endian big\na: u2 size(4 bits), b: u4", "c5", { a: 3, b: 5 }],
  ["odd bits after an array are a gap", "endian big\na: u12[..]", "123456 78", { a: [0x123, 0x456] }, /^a\[2\]: needs 12 bits/],
  ["four bits after an array are a gap", "endian big\na: u12[..]", "123456 789a", { a: [0x123, 0x456, 0x789] }],
  ["nibbles fill the last byte", "endian big\na: u4[..]", "12", { a: [1, 2] }],
  ["an element of no size", "a: {}[..]", "00", { a: [{}] }, /^a: an element takes no bits/],
  ["align counts from the window", "_: u8, w: { a: u8\n align 4\n b: u8 } size(5)", "00 01000000 02", { w: { a: 1, b: 2 } }],
  ["padding may be cut off", "a: u8\nalign 4", "01", { a: 1 }],
  ["recursion", "struct T { v: u8, kids: T[u8] }\nt: T", "0102 0200 0301 0400", { t: { v: 1, kids: [{ v: 2, kids: [] }, { v: 3, kids: [{ v: 4, kids: [] }] }] } }],
  ["an alias that holds itself", "type V = switch peek(u8) { 0..1 => V[u8], _ => u8 }\nv: V", "01 01 07", { v: [[7]] }],
  ["a type argument sees its own place", "struct Two<T> { n: u8, a: T, b: T }\nn: u8, t: Two<bytes(n)>", "01 09 aabb", { n: 1, t: { n: 9, a: "aa", b: "bb" } }],
  ["nested type arguments", "struct L<T> { items: T[u8]\n yield items }\nm: L<L<u8>>", "02 0105 00", { m: [[5], []] }],
  ["an enum as an argument", "enum K: u8 { a, b }\nstruct S(k) { v: switch k { a => u8, b => flag } }\nk: K, s: S(k)", "0180", { k: "b", s: { v: true } }],
  ["a yield in each branch", "struct V { t: u8\n if t == 0 { yield null } else if t == 1 { v: u8, yield v } else { yield t * 2 } }\nv: V[3]", "00 0107 05", { v: [null, 7, 10] }],
  ["a yielded value in an expression", "struct N { a: u8, b: u8, yield a + b }\nn: N, d: bytes(n), e: u8[N]", "0100 aa 0001 07", { n: 1, d: "aa", e: [7] }],
  ["a let from the branch that a peek chose", "struct N { if peek(u8) > 5 { a: u8, let v = 0 } else { b: u8, let v = b }\n yield v }\nn: N, d: bytes(n)", "01aa", { n: 1, d: "aa" }],
  ["the root yields", "_: u8, v: u8[..]\nyield v", "000102", [1, 2]],

  // Names
  ["a let before its place", "a: u8, d: bytes(n)\nlet n = a - 1\nlet _hidden = 1", "02aa", { a: 2, d: "aa", n: 1 }],
  ["a pointer before its place", "d: bytes(n), n: u8 at(2)", "aabb02", { d: "aabb", n: 2 }],
  ["an inline struct sees outwards", "n: u8, o: { i: { d: bytes(n) } }", "01aa", { n: 1, o: { i: { d: "aa" } } }],
  ["root, and a parent's parent", "enum K: u8 { x }\nstruct C { a: bytes(root.n), b: bytes(parent.parent.n)\n let k = parent.k }\nstruct P { k: K, c: C }\nn: u8, p: P", "01 00 aabb", { n: 1, p: { k: "x", c: { a: "aa", b: "bb", k: "x" } } }],
  ["running status", "struct E { if peek(u8) >= 0x80 { s: u8 }\n let status = has(s) ? s : $previous.status\n d: u8 }\ne: E[..]", "9001 02 03 8004", { e: [{ s: 144, status: 144, d: 1 }, { status: 144, d: 2 }, { status: 144, d: 3 }, { s: 128, status: 128, d: 4 }] }],
  ["no element before the first", "a: { v: u8\n let d = v - $previous.v }[2]", "0105", { a: [{ v: 1 }, { v: 5, d: 4 }] }, /^a\[0\].d: there is no element before/],
  ["positions", "endian big\na: u8, w: { b: u4\n let o = $offset, let r = $remaining, let bo = $bit_offset } size(3)\nlet s = sizeof(w), let at = offsetof(w.b), let n = bit_size(a..w)", "00000000", { a: 0, w: { b: 0, o: 1, r: 2, bo: 12 }, s: 3, at: 1, n: 32 }],
  ["elements", "a: text(u8)[3]\nlet last = a[-1], let n = len(a), let s = sizeof(a[1]), let x = a[3]", "00 026162 0163", { a: ["", "ab", "c"], last: "c", n: 3, s: 3 }, /^x: there is no element 3 among 3/],
  ["a let stands for a struct", "a: { v: u8 }[2]\nlet second = a[1]", "0102", { a: [{ v: 1 }, { v: 2 }], second: { v: 2 } }],
  ["the size of a type", "struct H { a: u8, b: u8[3] }\nd: bytes(sizeof(H))", "01020304", { d: "01020304" }],

  // Expressions
  ["nothing wraps", "endian big\na: u32\nlet m = a * a, let n = ~a, let s = 1 << 70 >> 68, let x = a ^ (1 << 40), let y = -a & 0xFF", "ffffffff", { a: 4294967295, m: "18446744065119617025", n: -4294967296, s: 4, x: 1103806595071, y: 1 }],
  ["negative divisors", "a: u8\nlet q = a / -2, let r = a % -2, let z = 0 * -a", "07", { a: 7, q: -4, r: -1, z: 0 }],
  ["decimals stay exact", "t: u8 * 0.1\nlet f = t * 1.8 + 32, let hot = t == 21.7, let sum = 0.1 + 0.2", "d9", { t: 21.7, f: 71.06, hot: true, sum: 0.3 }],
  ["a float equals what it shows", "endian big\na: f32 == 0.1\nlet half = float(7) / 2", "3dcccccd", { a: 0.1, half: 3.5 }],
  ["a switch as a value", 'a: u8\nlet n = switch a { 1 => "one", _ => "many" }', "01", { a: 1, n: "one" }],
  ["numbers written as text", 'm: text(8)\nlet mode = int(m, 8), let d = decimal("1.50"), let b = digits(5, 2, 4), let h = hex(255)', hexOf("000644 \0"), { m: "000644 \0", mode: 420, d: 1.5, b: "0101", h: "ff" }],
  ["text helpers", 't: text(..)\nlet p = split(trim(t), ","), let j = upper(join(p, "-")), let s = slice(t, 1, -1), let c = starts_with(t, " a") && contains(t, ",")', hexOf(" a,b "), { t: " a,b ", p: ["a", "b"], j: "A-B", s: "a,b", c: true }],
  ["array helpers", "a: u8[..]\nlet t = total(a), let m = max(a), let f = find(a, it > 1), let n = count(a, it > 1), let d = map(filter(a, it < 3), it * 2), let i = index_of(a, 3)", "010302", { a: [1, 3, 2], t: 6, m: 3, f: 3, n: 2, d: [2, 4], i: 1 }],
  ["rounding and signs", "a: u8\nlet s = signed(a, 4), let r = round(-2.5), let f = floor(-2.5), let c = ceil(2.1), let i = int(-2.9), let p = pow(10, -2), let o = popcount(a)", "0e", { a: 14, s: -2, r: -3, f: -3, c: 3, i: -2, p: 0.01, o: 3 }],
  ["fits", "struct P { _: u8 == 1, v: u8 }\na: (switch fits(P) { true => P, _ => u8 })[..]", "0105 02 01", { a: [{ v: 5 }, 2, 1] }],

  // Checks
  ["checksums", "d: bytes(9)\nlet a = crc32(d), let b = sum(d), let c = xor(d), let e = adler32(d), let f = crc(d, width: 8, poly: 0x31, reflect: true)", digits, { d: digits, a: 0xcbf43926, b: 477, c: 0x31, e: 0x091e01de, f: 0xa1 }],
  ["a checksum over parts", 'a: bytes(4), _: u8, b: bytes(4)\nlet c = crc32(a, "5", b)', hexOf("1234x6789"), { a: hexOf("1234"), b: hexOf("6789"), c: 0xcbf43926 }],
  ["a checksum that covers itself", "endian big\na: bytes(10), c: u16 == inet(a..b), b: bytes(8)", "45000073000040004011 b861 c0a80001c0a800c7", { a: "45000073000040004011", c: 0xb861, b: "c0a80001c0a800c7" }],
  // The USB specification's token: address 0x15 and endpoint 0xE have the CRC 0x17, which is sent highest bit first.
  ["a CRC over 11 bits", 'endian little\naddress: u7, endpoint: u4, c: u5 == crc("CRC-5/USB", address..endpoint)', "15ef", { address: 0x15, endpoint: 0xe, c: 0x1d }],
  ["where", "a: u8 where it < 5, b: (u8 where it > a)[2]", "090a01", { a: 9, b: [10, 1] }, /^a: is 9, which fails the check it < 5/, /^b\[1\]: is 1/],
  ["a check names a later field", "n: u8 == len(d), d: bytes(..)", "01aabb", { n: 1, d: "aabb" }, /^n: is 1, but len\(d\) is 2/],
  ["bytes, text and arrays are compared", 'a: bytes(2) == "hi", b: u8[2] == [1, 2], _: bytes(1) == x"00"', "6869 0102 01", { a: "6869", b: [1, 2] }, /^_: is x"01", but should be x"00"/],

  // Pointers
  ["a pointer into a later field", "struct E { o: u8, name: cstring at(o, from: root.names) }\ne: E[2], names: bytes(..)", "0200 6100 6200", { e: [{ o: 2, name: "b" }, { o: 0, name: "a" }], names: "61006200" }],
  ["an array of pointers", "o: u8[2], v: (u8 at(o[$index]))[2]", "0302 0708", { o: [3, 2], v: [8, 7] }],
  ["a pointer that misses ends nothing", "o: u8, v: u8 at(o), n: u8", "0901", { o: 9, n: 1 }, /^v: points to 0x9, past the end/],
  ["a linked list", "struct N { v: u8, o: u8\n if o != 0 { next: N at(o) } }\nn: N", "0102 0200", { n: { v: 1, o: 2, next: { v: 2, o: 0 } } }],
  ["a ring of pointers", "struct N { o: u8, next: N at(o) }\nn: N", "00", { n: { o: 0, next: { o: 0 } } }, /^n.next.next: .* ring/],

  // Transforms
  ["streams find their own end", "a: text(..) via(zlib), b: text(..) via(deflate), c: text(..) via(gzip), d: u8", hexOf(deflateSync("a")) + hexOf(deflateRawSync("b")) + hexOf(gzipSync("c")) + "07", { a: "a", b: "b", c: "c", d: 7 }],
  ["a chain of transforms", "a: text(..) via(xor(0x5A), deflate), b: u8", hexOf(deflateRawSync("hi").map((byte) => byte ^ 0x5a)) + "07", { a: "hi", b: 7 }],
  ["bytewise transforms", 'a: u8 via(invert), b: u8 via(reflect), c: cstring via(xor(x"01 02")), d: u8', "f0 01 6060 01 07", { a: 15, b: 128, c: "ab", d: 7 }],
  ["Base64", "a: text(..) size(9) via(base64), b: bytes(..) via(base64)", hexOf("Zm9v\nYg==-_8"), { a: "foob", b: "fbff" }],
  ["inside via, the file is the transformed bytes", "_: u8, a: { v: u8 at(1)\n let o = $offset } size(2) via(invert)", "00 fffe", { a: { v: 1, o: 0 } }],
  ["decoded bytes", "a: {} via(zlib)\nlet c = crc32(decoded(a))", hexOf(deflateSync("123456789")), { a: {}, c: 0xcbf43926 }],
  ["a damaged stream stays in its window", "a: bytes(..) size(2) via(zlib), b: u8", "0000 07", { a: "", b: 7 }, /^a: the zlib stream is damaged/],
  ["a stream that is cut short", "a: text(..) via(deflate)", hexOf(deflateRawSync("hello", { level: 0 }).subarray(0, 8)), { a: "hel" }, /^a: the deflate stream is cut short/],
  ["resync by bits", "endian big\nf: { _: u8 == 0xAA, v: u4 }[..] resync(bits)", "154e 00", { f: [{ v: 7 }] }],
  ["clauses on lines of their own", "a: u8\n  size(2)\n  == 1\nb: (u8 == 2)[..]\n  resync\nsize: u8 at(0)", "0100 0902", { a: 1, b: [2], size: 1 }],
  ["a number as an imported enum", 'import "net" as net\nn: u8\nlet kind = net.PacketType(n)', "01", { n: 1, kind: "broadcast" }],
  ["an enum's value as a count", "enum K: u8 { a = 1 }\nn: u8, d: bytes(K(n))", "0107", { n: 1, d: "07" }],
  ["an enum through $previous", "enum K: u8 { a = 1, b }\ne: { kind: K\nlet before = $index > 0 ? $previous.kind : K.b }[..]", "0102", { e: [{ kind: "a", before: "b" }, { kind: "b", before: "a" }] }],
  ["resync to a count", "f: (u8 where it > 5)[2] resync, n: u8", "01 06 02 07 03", { f: [6, 7], n: 3 }],
];
