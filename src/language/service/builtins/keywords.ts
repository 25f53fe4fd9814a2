// Keywords, by where they may stand, with the snippets that they complete to.
import { builtins } from "./builtin";

export const MEMBER_KEYWORDS = builtins("keyword", {
  let: ["A computed field, which takes no bits. `let _name` stays out of the value.", "let ${1:name} = $0"],
  if: ["Members that are there only if the condition holds.", "if ${1:condition} {\n\t$0\n}"],
  lazy: ["`let`s and `at` fields that are worked out only when they are named or shown.", "lazy {\n\t$0\n}"],
  align: ["Skips to a multiple of so many bytes, or `bits`, from the start of the window.", "align ${1:4}"],
  yield: ["Makes this the struct's value. The tree still shows its fields.", "yield $0"],
  endian: ["The byte order, to the end of the block and in the structs used there.", "endian ${1|big,little|}"],
  bitorder: ["The end from which each byte's bits are taken, if not the byte order's.", "bitorder ${1|msb,lsb|}"],
  encoding: ["The encoding of text, to the end of the block and in the structs used there.", 'encoding "$1"'],
});

export const ELSE = builtins("keyword", {
  else: ["Members that are there if the condition before does not hold.", "else {\n\t$0\n}"],
});

export const TOP_KEYWORDS = builtins("keyword", {
  struct: ["Names a group of members. It may take parameters, and types.", "struct ${1:Name} {\n\t$0\n}"],
  enum: [
    "Names an integer's values. One with no name stays a number.",
    "enum ${1:Name}: ${2:u8} {\n\t${3:first} = ${4:0}$0\n}",
  ],
  bits: [
    "Names a register: an integer whose bits have names, bit 0 the lowest.",
    "bits ${1:Name}: ${2:u8} {\n\t${3:ready}: ${4:0}$0\n}",
  ],
  type: ["Another name for a type, clauses and attributes included.", "type ${1:Name} = $0"],
  const: ["A constant. `--set NAME=VALUE` gives it another value.", "const ${1:NAME} = $0"],
  import: ["Uses another layout's declarations: a file's, or a bundled one's.", 'import "$1" as ${2:name}'],
  files: ["The names of the files that this layout applies to.", 'files "${1:*.bin}"'],
  magic: ["Bytes that such files have, at their start or `at(offset)`.", 'magic x"$1"'],
});

/** Whole members that are often needed. Their names are no keywords. */
export const MEMBER_SNIPPETS = builtins("keyword", {
  "length and data": ["A length, and that many bytes.", "${1:length}: ${2:u8}\n${3:data}: bytes(${1:length})"],
  "switch on a tag": [
    "A tag, a length, and a body whose type the tag chooses.",
    "${1:tag}: ${2:u8}\n${3:length}: ${4:u8}\n${5:body}: switch ${1:tag} {\n\t${6:1} => ${7:u8}\n\t_ => bytes(..)\n} size(${3:length})",
  ],
  "crc field": [
    "A CRC over a span of fields.",
    '${1:crc}: ${2:u16} == crc("${3:CRC-16/MODBUS}", ${4:first}..${5:last}) @hex',
  ],
  "records to the end": ["An array of records that fills the window.", "${1:records}: {\n\t${2:id}: ${3:u8}$0\n}[..]"],
});

const SWITCH = "The first arm that matches: `1, 2 => A`, `3..9 => B`, or `_ => C` for all the rest.";

export const TYPE_KEYWORDS = builtins("keyword", {
  switch: [SWITCH, "switch ${1:tag} {\n\t$0\n\t_ => bytes(..)\n}"],
  bits: ["A register: an integer whose bits have names, bit 0 the lowest.", "bits ${1:u8} { ${2:ready}: ${3:0}$0 }"],
});

export const VALUE_KEYWORDS = builtins("keyword", {
  true: "True, which is 1 in arithmetic.",
  false: "False, which is 0 in arithmetic.",
  null: "No value.",
  switch: [SWITCH, "switch ${1:value} { $0 }"],
});

export const REST = builtins("keyword", { "..": "As many as fit, to the end of the window." });

export const COUNT_KEYWORDS = builtins("keyword", {
  until: ["Reads elements until the condition holds for one, which it sees as `it`. That one is kept.", "until $0"],
  while: ["Reads elements for as long as the condition, asked before each, holds.", "while $0"],
});

export const WILDCARD = builtins("keyword", { _: ["Matches all that no arm before it does.", "_ => $0"] });

export const BYTE_ORDERS = builtins("keyword", {
  big: "The highest byte comes first, and bits are taken from the top of each byte.",
  little: "The lowest byte comes first, and bits are taken from the bottom of each byte.",
});

export const BIT_ORDERS = builtins("keyword", {
  msb: "Bits are taken from the top of each byte, and the first is the value's highest.",
  lsb: "Bits are taken from the bottom of each byte, and the first is the value's lowest.",
});

export const READINGS = builtins("keyword", {
  signed: "Reads the bits as two's complement.",
  unsigned: "Reads the bits as a number, even if there is only one.",
});

export const READING_KEYWORDS = builtins("keyword", { as: ["Reads the bits as `signed`, or as an enum.", "as $0"] });

export const IT = builtins("variable", { it: "The value that is being checked or converted, or the element at hand." });

export const FRAMES = builtins("variable", {
  self: "This struct.",
  parent: "The struct that uses this one.",
  root: "The members at the top of the file.",
  $self: "This struct, even where a field is called `self`.",
  $parent: "The struct that uses this one, even where a field is called `parent`. After a `.`, that of any struct.",
  $root: "The members at the top of the file, even where a field is called `root`.",
});

export const POSITIONS = builtins("variable", {
  $index: "This element's index in the innermost array, from 0.",
  $previous: "The element before this one, in the innermost array.",
  $offset: "The position, in bytes from the start of the file.",
  $bit_offset: "The position, in bits from the start of the file.",
  $remaining: "How many bytes are left in the window.",
  $bits_remaining: "How many bits are left in the window.",
});
