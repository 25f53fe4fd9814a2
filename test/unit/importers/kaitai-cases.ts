// What our half of Kaitai's test suite lacks. The values are worked out from Kaitai's user guide.

export const withMeta = (ksy) =>
  ksy.trimStart().startsWith("meta:")
    ? ksy.trimStart()
    : `meta: {id: t, endian: le, encoding: UTF-8}\n${ksy.trimStart()}`;

/** What the cases import, by its path from their folder. */
export const FILES = {
  "../common/varint.ksy": `
meta: {id: varint, license: MIT}
seq:
  - id: groups
    type: 'group(_index == 0 ? 0 : groups[_index - 1].total, _index)'
    repeat: until
    repeat-until: not _.more
instances: {value: {value: groups.last.total}}
types:
  group:
    params: [{id: before, type: u8}, {id: idx, type: s4}]
    seq: [{id: more, type: b1, valid: 'idx == 2 ? false : more'}, {id: part, type: b7}]
    instances: {total: {value: before + (part << 7 * idx)}}
  unused: {seq: [{id: x, type: opaque}]}`,
  "table.ksy": `
meta: {id: table, endian: be}
seq: [{id: width, type: u1}, {id: row, type: row}]
types:
  row: {seq: [{id: cell, type: cell}]}
  cell:
    seq: [{id: data, size: _root.width}]
    instances: {head: {io: _root._io, pos: 0, type: u2}}`,
  "nest.ksy": `
meta: {id: nest}
seq: [{id: n, type: u1}, {id: inner, type: nest, if: n != 0}]
instances: {first: {value: _root.n}}`,
  "ring.ksy": "meta: {id: ring, imports: [t]}\nseq: [{id: more, type: u1}, {id: again, type: t, if: more != 0}]",
  "broken.ksy": "meta: {id: broken}\nseq:\n  - {id: a, size: b}",
};

// A name, a .ksy, the data, its value as JSON, then a pattern for each problem.
// prettier-ignore
export const CASES = [
  // Bits
  ["bytes start at the next byte", `
seq: [{id: a, type: b3}, {id: b, type: u1}, {id: c, type: b1}, {id: d, type: u1, if: c}, {id: e, type: b7}]`,
    "ff 02 05", { a: 7, b: 2, c: false, e: 5 }],
  ["bits go on through user types", `
seq: [{id: a, type: half, repeat: expr, repeat-expr: 3}, {id: b, type: whole}]
types: {half: {seq: [{id: v, type: b4}]}, whole: {seq: [{id: v, type: u1}]}}`,
    "123f 04", { a: [{ v: 1 }, { v: 2 }, { v: 3 }], b: { v: 4 } }],
  ["a switch of bits and bytes", `
seq:
  - {id: a, type: {switch-on: _index, cases: {1: u1, _: b4}}, repeat: expr, repeat-expr: 3}`,
    "1f 02 30", { a: [1, 2, 3] }],
  ["bits do not follow the byte order", "seq: [{id: a, type: b4}, {id: b, type: b16}, {id: c, type: b4}]", "123456", { a: 1, b: 0x2345, c: 6 }],
  ["the position among bits", `
seq:
  - {id: a, type: b3}
  - {id: b, type: b5, if: _io.pos == 1 and not _io.eof}
  - {id: c, type: b1, if: not _io.eof}`, "21", { a: 1, b: 1 }],

  // Streams
  ["a substream's position and size", `
seq: [{id: skip, size: 1}, {id: sub, type: sub, size: 6}, {id: rest, size: _io.size - _io.pos}]
types:
  sub:
    seq: [{id: a, type: u1}, {id: pad, size: (4 - _io.pos) % 4}, {id: b, size: _parent._io.pos - 6}]
    instances: {end: {value: _io.pos}, tail: {pos: _io.size - 1, size-eos: true}}`,
    "00 010000000203 04", { skip: "00", sub: { a: 1, pad: "000000", b: "02", end: 5, tail: "03" }, rest: "04" }],
  ["a name in a later table", `
seq: [{id: entries, type: entry, repeat: expr, repeat-expr: 2}, {id: names, type: names, size-eos: true}]
types:
  names: {}
  entry:
    seq: [{id: ofs, type: u1}]
    instances: {name: {io: _root.names._io, pos: ofs, type: strz, if: _root.names._io.size > ofs}}`,
    "0209 6100 6200", { entries: [{ ofs: 2, name: "b" }, { ofs: 9 }], names: {} }],
  ["a position that is saved by naming it", `
seq: [{id: a, type: u1}, {id: mark, size: 0, if: start < 0}, {id: b, type: u2}]
instances: {again: {pos: start, type: u1}, start: {value: _io.pos}}`,
    "01 0203", { a: 1, start: 1, b: 0x302, again: 2 }],
  ["an instance that repeat-until names", `
seq: [{id: a, type: u1, repeat: until, repeat-until: _ == last}]
instances: {last: {pos: _io.pos + 2, type: u1}}`, "01020302", { last: 2, a: [1, 2] }],
  ["a stream as an argument", `
seq: [{id: a, type: box, size: 2}, {id: b, type: 'reader(a._io)'}]
types:
  box: {}
  reader: {params: [{id: source, type: io}], instances: {v: {io: source, pos: source.size - 1, type: u1}}}`,
    "0102 03", { a: {}, b: { v: 2 } }],
  ["a key from the index and the position", "seq: [{id: a, size: 1, process: xor(_index << 4 | _io.pos), repeat: eos}]", "0000", { a: ["01", "12"] }],
  ["an instance with no pos", `
seq: [{id: a, type: u1}]
instances: {flags: {type: flags(a)}, next: {type: u1}}
types: {flags: {params: [{id: v, type: u1}], instances: {odd: {value: v & 1 != 0}}}}`,
    "0307", { a: 3, flags: { v: 3, odd: true }, next: 7 }],

  // Terminators, padding and processes
  ["padding comes off before a process", "seq: [{id: a, size: 4, pad-right: 0xff, process: xor(1)}, {id: b, type: str, terminator: 0, process: ror(1)}]", "0102ffff c200", { a: "0003", b: "a" }],
  ["UTF-16 in a fixed size", `
meta: {id: t, encoding: UTF-16LE}
seq:
  - {id: a, type: strz, size: 6}
  - {id: b, type: strz, size: 6, include: true}
  - {id: c, type: strz, size: 3, pad-right: 0x2b}
  - {id: d, type: strz, eos-error: false}`,
    "610000006200 610000006200 61002b 6100", { a: "a", b: "a\0", c: "a", d: "a" }],
  ["a terminator that is included and not consumed", "seq: [{id: a, terminator: 0, include: true, consume: false}, {id: b, type: u1}]", "0100", { a: "0100", b: 0 }],
  ["other names of encodings", "seq: [{id: a, type: str, size: 1, encoding: cp1251}, {id: b, type: str, size: 1, encoding: iso8859-1}, {id: c, type: str, size: 1, encoding: Mac_Roman}]", "c0e980", { a: "А", b: "é", c: "Ä" }],

  // Switches
  ["a size is for the cases that have none", `
seq:
  - {id: a, size: 2, type: {switch-on: _index, cases: {0: u1, 1: str}}, repeat: expr, repeat-expr: 3}`,
    "01 6162 0304", { a: [1, "ab", "0304"] }],
  ["the default may come first", "seq: [{id: a, type: {switch-on: 1 == 1, cases: {_: u2, true: u1}}}]", "0102", { a: 1 }],
  ["both cases of a condition", `
seq:
  - {id: a, type: {switch-on: _index == 0, cases: {true: u1, false: u2}}, repeat: expr, repeat-expr: 2}
  - {id: b, size: 3, type: {switch-on: 'a[0] == 1', cases: {true: strz}}}`, "01 0200 610062", { a: [1, 2], b: "a" }],
  ["what is absent is null", `
seq:
  - {id: a, type: u1}
  - {id: b, type: u1, if: a == 1}
  - {id: c, type: u1, if: b == 0}
  - {id: d, type: u1, if: b != 0}
  - {id: e, type: {switch-on: b, cases: {0: u2, _: u1}}}
  - {id: f, type: holder(b)}
  - {id: g, size: b}
  - {id: h, type: u1, repeat: expr, repeat-expr: b}
types: {holder: {params: [{id: v, type: u1}]}}`, "00 04 05", { a: 0, d: 4, e: 5, f: { v: null }, g: "", h: [] }],

  // Instances
  ["instances that a good file has no value for", `
seq: [{id: n, type: u1}, {id: body, size: 1, type: {switch-on: n, cases: {1: one}}}, {id: items, type: u1, repeat: expr, repeat-expr: n - 1}]
instances:
  cast: {value: body.as<one>.v}
  mean: {value: 10 / n}
  first: {value: items.first}
  guarded: {pos: 0, type: u1, if: body.as<one>.v > 0}
  none: {pos: 0xffff, size: n}
types: {one: {seq: [{id: v, type: u1}]}}`, "00 07", { n: 0, body: "07", items: [], none: "" }],
  ["a list that is a ring, and a way back up", `
instances: {head: {pos: 0, type: node}}
types:
  node:
    seq: [{id: to, type: u1}]
    instances: {next: {pos: to, type: node}, top: {value: _root}}`, "0100", { head: { to: 1, next: { to: 0 } } }],
  ["an element sees the array so far", `
seq: [{id: a, type: item, repeat: expr, repeat-expr: 3}]
types:
  item:
    seq: [{id: v, size: 2 - _parent.a.size}]
    instances: {all: {value: _parent.a.size}}`, "0102 03", { a: [{ v: "0102", all: 3 }, { v: "03", all: 3 }, { v: "", all: 3 }] }],
  ["arrays as arguments", `
seq: [{id: a, type: 'p([300, 7], ["x"], [1, 2], [1, 2].as<u1[]>)'}]
types:
  p: {params: [{id: ints, type: 'u2[]'}, {id: texts, type: 'str[]'}, {id: data}, {id: small, type: 'u1[]'}]}`,
    "", { a: { ints: [300, 7], texts: ["x"], data: "0102", small: [1, 2] } }],
  ["a parent that is given, further up", `
seq: [{id: n, type: u1}, {id: a, type: middle}]
instances: {back: {value: a.b._parent.n}}
types:
  middle: {seq: [{id: b, type: child, parent: _parent}]}
  child: {seq: [{id: c, type: leaf}]}
  leaf: {seq: [{id: d, size: _parent._parent.n}]}`, "01 02", { n: 1, a: { b: { c: { d: "02" } } }, back: 1 }],

  // Expressions
  ["arithmetic", `
seq: [{id: a, type: s1}]
instances:
  ints: {value: '[a / 2, a % 2, -a << 40, ~a, 1 + 2 * 3 - (4 - 1), 6 & 3 | 8 ^ 1]'}
  floats: {value: '[a / 2.0, a * 0.1, 1e3, .5, (a > 0 ? 2.5 : 1) / 2, a.as<f8> / 4]'}
  tests: {value: '[not a == 1, a & 1 == 1, not (true or false) and true, (a < 0) == true]'}
  sizes: {value: '[sizeof<u4>, bitsizeof<part>, sizeof<part>, a._sizeof, _sizeof + 255]'}
types: {part: {seq: [{id: a, type: b3}, {id: b, type: b9}]}}`,
    "fd", { a: -3, ints: [-2, 1, 3 * 2 ** 40, 2, 4, 11], floats: [-1.5, -3 * 0.1, 1000, 0.5, 0.5, -0.75], tests: [true, true, false, true], sizes: [4, 12, 2, 1, 256] }],
  ["strings", String.raw`
instances:
  escapes: {value: '"\0\a\e\75\u263b\"\\"'}
  raw: {value: "'a\\n' \"b\""}
  methods: {value: '("ab" + (1 + 2).to_s).reverse.substring(0, 2) + true.to_i.to_s'}
  template: {value: 'f"{1 + 1}/{"x"}"'}
  back: {value: '"é".to_b("ISO-8859-1")'}`,
    "", { escapes: '\0\x07\x1b=☻"\\', raw: "a\\nb", methods: "3b1", template: "2/x", back: "e9" }],
  ["ids that are a layout's words", `
seq:
  - {id: parent, type: u1}
  - {id: it, type: u1}
  - {id: 'null', type: u1, valid: {expr: _ > it}}
  - {id: u8, type: u1}
  - {id: lazy, size: u8}
  - {id: big, type: u1, enum: switch}
  - {id: switch, type: u1, enum: switch, valid: big}
  - {id: root, type: self}
types:
  self:
    seq: [{id: self, type: u1}, {id: root, type: u1}]
    instances: {let: {value: '[_parent.parent, _root.null, root, _io.size, _root.switch == switch::true ? 1 : 0]'}}
enums: {switch: {1: 'true', 2: big}}`,
    "09 01 02 01 aa 01 01 05 06", { parent: 9, it: 1, null: 2, u8: 1, lazy: "aa", big: "true", switch: "true", root: { self: 5, root: 6, let: [9, 2, 6, 9, 1] } }],
  ["an enum that is wider than its fields", `
seq: [{id: a, type: u1, enum: e}, {id: b, type: s2, enum: e}, {id: c, type: child}]
types: {child: {instances: {v: {value: _parent.b}}}}
enums: {e: {-1: minus, 1: one, 0xffff_ffff_ffff_ffff: most}}`, "01 ffff", { a: "one", b: "minus", c: { v: "minus" } }],

  // Checks
  ["checks", `
seq:
  - {contents: [0x7f, EL, '70']}
  - {type: u1, valid: {any-of: [1, 2, 3]}}
  - {id: a, type: u1, enum: e, valid: {in-enum: true}}
  - {id: b, type: str, size: 1, valid: {min: '"a"', max: '"c"'}}
  - {id: c, type: u1, valid: 1, if: false}
enums: {e: {1: one}}`, "7f454c46 03 02 64", { _unnamed1: 3, a: 2, b: "d" }, /^a: is 2, which fails/, /^b: is "d", which fails/],

  // YAML
  ["YAML 1.1", `
seq:
  - &byte {id: a, type: u1, enum: e, -note: x}
  - {<<: *byte, id: b}
  - {id: c, size: 010, if: no}
  - {id: d, size-eos: yes}
instances:
  octal: {value: 010}
  long:
    value: '1 +
    2'#three
  list:
    value: [1,
    2]
enums: {e: {0: off, 0b1: on}}`, "00 01 02", { a: "off", b: "on", d: "02", octal: 8, long: 3, list: "0102" }],

  // Imports
  ["an import from the root of a collection", `
meta: {id: t, imports: [/common/varint]}
seq: [{id: a, type: varint}, {id: b, size: a.value - 128}]`,
    "8101 07", { a: { groups: [{ before: 0, idx: 0, more: true, part: 1, total: 1 }, { before: 1, idx: 1, more: false, part: 1, total: 129 }], value: 129 }, b: "07" }],
  ["an imported file has its own root and byte order", `
meta: {id: t, endian: le, imports: [table, nest]}
seq: [{id: width, type: u2}, {id: a, type: table, size: 3}, {id: b, type: nest}]`,
    "0900 010203 0400", { width: 9, a: { width: 1, row: { cell: { data: "02", head: 0x102 } } }, b: { n: 4, inner: { n: 0, first: 4 }, first: 4 } }],
  ["the root starts anew through another file", `
meta: {id: t, imports: [ring]}
seq: [{id: n, type: u1}, {id: ring, type: ring}]
instances: {own: {value: _root.n}}`, "05 01 06 00", { n: 5, ring: { more: 1, again: { n: 6, ring: { more: 0 }, own: 6 } }, own: 5 }],
];

// A .ksy after its line of `meta`, the line of what is refused, and a pattern for the message.
// prettier-ignore
export const REFUSED = [
  ["seq:\n  - id: a\n    type: secret", 4, /no type 'secret'.*code outside/],
  ["seq: [{id: a, type: haed}]\ntypes: {head: {}}", 2, /Did you mean 'head'/],
  ["seq:\n  - {id: a, size: 1,\n     process: my.cipher(1)}", 4, /process 'my.cipher' is code/],
  ["seq:\n  - id: a\n    sise: 1", 4, /'sise' is not a key of a field. Did you mean 'size'/],
  ["seq:\n  - {id: a, type: str, size: 1,\n     encoding: UTF-16}", 4, /Say its byte order/],
  ["seq:\n  - {id: a, type: u1}\n  - {id: a, type: u1}", 4, /already a 'a' here, on line 3/],
  ["seq: []\nseq: []", 3, /already given, on line 2/],
  ["seq:\n  - {id: a}", 3, /Nothing says where this ends/],
  ["seq:\n  - {id: a, type: u1, size: 4}", 3, /has its own size/],
  ["seq:\n  - {id: a, type: u1, repeat: expr}", 3, /needs 'repeat-expr'/],
  ["seq:\n  - {id: 'a: u8 //', type: u1}", 3, /is not an id/],
  ["seq:\n  - {id: a, type: b3le}\n  - {id: b, type: b5be}", 4, /bit order changes in the middle/],
  ["seq:\n  - {id: a, size: b}\n  - {id: b, type: u1}", 3, /'b' has not been read yet/],
  ["seq:\n  - {id: a, type: p(1)}\ntypes: {p: {}}", 3, /takes no arguments/],
  ["instances:\n  a:\n    value: 1 +", 4, /Expected a value after '1 \+'/],
  ["instances:\n  a: {value: 'b.c'}\n  b: {value: 1}", 3, /no '.c'/],
  ["instances:\n  a: {value: 'e::b'}\nenums: {e: {1: a}}", 3, /no member 'b'/],
  ["instances:\n  a: {value: _index}", 3, /only in a field with 'repeat'/],
  ["instances:\n  a: {value: b}\n  b: {value: a}", 4, /depends on itself/],
  ["instances:\n  a: {value: sizeof<v>}\ntypes: {v: {seq: [{id: a, type: strz}]}}", 3, /depends on the data/],
  [`instances:\n  a: {value: ${"(".repeat(500)}}`, 3, /nested too deeply/],
  ["seq: [{id: a, type: b, terminator: 0}]\ntypes:\n  b: {seq: [{id: c, size: _root._io.pos}]}", 4, /outer stream's position/],
  ["seq:\n  - {id: a, terminator: 0, process: xor(_io.pos)}", 3, /position cannot be asked for within this field/],
  ["doc: 'never closed\nseq: []", 2, /not valid YAML/],
  ["-a: &a [*a]", 2, /nested too deeply/],
  ["meta: {id: t}\nseq:\n  - {id: a, type: u2}", 3, /'u2' has no byte order/],
  ["meta: {id: t}\nseq:\n  - {id: a, type: strz}", 3, /needs an 'encoding'/],
  ["meta:\n  id: t\n  imports:\n    - /common/absent", 4, /Cannot find '\/common\/absent.ksy'/],
];
