import { BUILTIN_TYPE_NAMES, isBuiltinType } from "../../check/builtin-types";
import { builtins, type Builtin } from "./builtin";
import { encodingChoices, packedSignChoices, zonedSignChoices } from "./choices";
import { ENDING_DETAILS, ENDING_LABELS } from "./endings";

const ENDINGS = `${ENDING_LABELS} while: before: outside: escape:`;

const NAMED = builtins(
  "type",
  {
    flag: "One bit, as true or false.",
    bool: "One byte, true unless it is zero.",
    null: "Takes no bits, and is `null`: for the arm of a switch that has nothing.",
    f16: "An IEEE 754 float of 16 bits.",
    bf16: "A bfloat16: the top 16 bits of an `f32`.",
    f32: "An IEEE 754 float of 32 bits.",
    f64: "An IEEE 754 float of 64 bits.",
    ibm32: "IBM's hexadecimal float of 32 bits.",
    ibm64: "IBM's hexadecimal float of 64 bits, rounded to the nearest double.",
    uleb128: "An unsigned integer of variable length: seven bits a byte, the lowest first. Protobuf's varint.",
    sleb128: "A signed integer of variable length: seven bits a byte, the lowest first, in two's complement.",
    zigzag: "A `uleb128` whose lowest bit is the sign, so that 0, 1, 2, 3 stand for 0, -1, 1, -2.",
    vlq: "An unsigned integer of variable length: seven bits a byte, the highest first, as in MIDI.",
    "signmag(width)": "An integer stored as a sign, in its top bit, and a magnitude.",
    "bcd(digits places?)": "An exact decimal with no sign: four bits a digit, the highest first.",
    "packed(digits places? sign:)": "An exact decimal: four bits a digit, then a sign. COBOL's COMP-3.",
    "zoned(digits places? sign:)": "An exact decimal: one EBCDIC or ASCII character a digit.",
    [`bytes(length ${ENDINGS})`]: "Raw bytes: `bytes(4)`, `bytes(..)` to the window's end, or `bytes(until: 0x0A)`.",
    [`text(length encoding: ${ENDINGS})`]: 'Text: `text(4)`, `text(..)` to the window\'s end, or `text(until: ",")`.',
    "cstring(length? encoding:)": "Text up to a zero code unit. With a length, all those bytes are consumed.",
  },
  {
    width: { doc: "In bits, the sign included." },
    digits: { doc: "How many digits there are in all." },
    places: { doc: "How many of the digits follow the point." },
    "packed.sign": { doc: "Where the sign is.", choices: packedSignChoices },
    "zoned.sign": { doc: "Where the sign is.", choices: zonedSignChoices },
    length: {
      doc: "In bytes. `..` is the rest of the window, and an integer type is a length prefix.",
      takesType: true,
    },
    ...ENDING_DETAILS,
    while: { doc: "A condition that is asked before each byte." },
    before: { doc: "A delimiter, or a list of them. It is not consumed, and the window's end counts as one." },
    outside: { doc: 'Quotes and brackets within which a delimiter does not count, as in `["\\"", "[]"]`.' },
    escape: { doc: "After this character a quote does not count." },
    encoding: { doc: "The text's encoding, if not the one that the layout states.", choices: encodingChoices },
  },
);

function describeInteger(sign: string, width: number): string {
  const bits = width === 1 ? "1 bit" : `${width} bits`;
  const top = sign === "u" ? width : width - 1;
  const power = (less: bigint): string => (top <= 32 ? `${2n ** BigInt(top) - less}` : `2^${top}${less ? " - 1" : ""}`);
  return sign === "u"
    ? `An unsigned integer of ${bits}: 0 to ${power(1n)}.`
    : `A two's complement integer of ${bits}: -${power(0n)} to ${power(1n)}.`;
}

function find(name: string): Builtin | undefined {
  if (NAMED.has(name) || !isBuiltinType(name)) return NAMED.get(name);
  const [, stem = "", suffix] = /^(.*?)(le|be)?$/.exec(name) ?? [];
  const width = Number(/^[ui](\d+)$/.exec(stem)?.[1]);
  const doc = width >= 1 && width <= 256 ? describeInteger(stem[0], width) : NAMED.get(stem)?.doc;
  const order = suffix
    ? ` Its ${suffix === "le" ? "lowest" : "highest"} byte comes first, whatever \`endian\` says.`
    : "";
  return doc === undefined ? undefined : { kind: "type", name, doc: doc + order, signatures: [] };
}

export const ROOT_TYPE = builtins("type", {
  root: "The members at the top of the file, for a format that holds itself.",
});

const OFFERED = [...BUILTIN_TYPE_NAMES, "u1", "u2", "u3", "u4", "u5", "u6", "u7", "u12"];

/** Integers have any width, so more can be found than are offered. */
export const TYPES = { get: find, values: (): Builtin[] => OFFERED.flatMap((name) => find(name) ?? []) };
