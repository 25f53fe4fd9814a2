// What follows a type: clauses, checks and attributes.
import { builtins } from "./builtin";
import { orderChoices, timeChoices } from "./choices";
import { ENDING_DETAILS, ENDING_LABELS } from "./endings";

export const TRANSFORMS = builtins(
  "transform",
  {
    zlib: "Decompresses a zlib stream. With no `size`, it takes the bytes up to the stream's own end.",
    deflate: "Decompresses a bare DEFLATE stream, as in zip. With no `size`, it takes the bytes up to its own end.",
    gzip: "Decompresses gzip members. With no `size`, it takes the bytes up to their own end.",
    "xor(key)": "Exclusive or with a key that repeats.",
    invert: "Flips every bit.",
    reflect: "Reverses the bits of each byte.",
    "rotate_left(amount)": "Rotates the bits of each byte to the left.",
    "rotate_right(amount)": "Rotates the bits of each byte to the right.",
    manchester: "A bit from each pair, 10 being 1, as G. E. Thomas has it.",
    manchester_ieee: "A bit from each pair, 01 being 1, as IEEE 802.3 has it.",
    manchester_differential: "A bit from each pair, an equal pair being 1.",
    whiten_ibm: "Removes PN9 whitening, in IBM's form.",
    whiten_ccitt: "Removes PN9 whitening, in CCITT's form.",
    base64: "Decodes Base64 of either alphabet. With no `size`, it takes the rest of the window.",
  },
  { amount: { doc: "In bits." }, key: { doc: 'One byte, or bytes such as `x"5A A5"`.' } },
);

export const UNITS = builtins("keyword", { bits: "Counts in bits.", bytes: "Counts in bytes. The default." });

export const CLAUSES = builtins(
  "clause",
  {
    [`size(length ${ENDING_LABELS})`]:
      "A window: the field takes exactly this much, and cannot read beyond it. What is left is a gap.",
    "at(offset from: in:)": "Reads the field elsewhere, on demand, without advancing.",
    "via(transforms…)": "Transforms the window's bits, then reads the type from the result.",
    "order(letters)": "Any byte order for a number, or for an array's numbers.",
    "resync(step?)": "On an array: drops an element that has a problem, and tries again just after its start.",
    "separator(text)": "On an array: this text, or byte, stands between its elements.",
    "as(value)": "A conversion: the value is worked out from `it`, which is what the field stores.",
    "over(field)": "A view: reads the bytes of an earlier field again, as a C union does. It takes no bits.",
    where: ["A check: the condition must hold, the value being `it`.", "where ${1:it}"],
    "==": ["A check: the value must equal this. Encoding fills it in.", "== "],
  },
  {
    length: { doc: "In bytes, or `n bits`. `..` is the rest of the window." },
    ...ENDING_DETAILS,
    offset: { doc: "In bytes, or `n bits`, from the start of the file." },
    from: { doc: "The field that the offset counts from, or `self` or `parent`." },
    in: { doc: "A struct. The offset counts from the start of its window, and reading stays within that." },
    transforms: { doc: "They are applied from the first to the last.", words: TRANSFORMS },
    letters: { doc: "One for each stored byte, `a` being the highest.", choices: orderChoices },
    step: { doc: "`bits` tries again at every bit, and not at every byte.", words: UNITS },
    value: {
      doc: "An expression of `it`. A function's name alone is applied to `it`.",
      bindsIt: true,
      takesFunction: true,
    },
  },
);

const ADDRESS = "Shows 4 or 16 bytes as an IP address.";
const COLOUR = "Shows red, green, blue and perhaps alpha, with a swatch.";

export const ATTRIBUTES = builtins(
  "attribute",
  {
    hex: "Shows the number in hexadecimal, padded to its width.",
    oct: "Shows the number in octal, padded to its width.",
    bin: "Shows the number in binary, padded to its width.",
    "unit(unit)": ["Shows a unit after the value.", 'unit("$1")'],
    "time(format?)": ["Shows the number as a date and time.", 'time("$1")'],
    ip: ADDRESS,
    ipv4: ADDRESS,
    ipv6: ADDRESS,
    mac: "Shows 6 or 8 bytes as a hardware address.",
    uuid: "Shows 16 bytes as a UUID.",
    guid: "Shows 16 bytes as a GUID, whose first three groups are stored low byte first.",
    color: COLOUR,
    colour: COLOUR,
  },
  {
    unit: { doc: 'Such as `"V"` or `"°C"`.' },
    format: { doc: 'What the number counts. `"unix"` by default.', choices: timeChoices },
  },
);
