import { FUNCTIONS as VALUE_FUNCTIONS } from "../../values/functions";
import { builtins, parameters, type Builtins, type ParameterDetails } from "./builtin";
import { crcChoices, dateChoices, encodingChoices } from "./choices";

const DETAILS: ParameterDetails = {
  field: { doc: "A field, or a path to one." },
  "sizeof.field": { doc: "A field, `first..last`, or a type of fixed size.", takesType: true },
  "bit_size.field": { doc: "A field, `first..last`, or a type of fixed size.", takesType: true },
  span: { doc: "A field, or `first..last` with both included. Several may follow each other, and so may bytes." },
  condition: { doc: "Sees each element as `it`.", bindsIt: true },
  "map.value": { doc: "Sees each element as `it`.", bindsIt: true },
  "unique.value": { doc: "The key. Sees each element as `it`.", bindsIt: true },
  encoding: { doc: "UTF-8 by default.", choices: encodingChoices },
  "date.form": { doc: "Made of `YYYY`, `YY` or `CYY`, and `MM` with `DD`, or `DDD`.", choices: dateChoices },
  "crc.name": { doc: "A name from the catalogue. Case and punctuation do not matter.", choices: crcChoices },
  "crc.width": { doc: "In bits." },
  poly: { doc: "The polynomial, not reflected. Its top term may be left out." },
  init: { doc: "The register's first value. 0 by default." },
  reflect: { doc: "Whether bytes go in lowest bit first, and the result is reversed. False by default." },
  xorout: { doc: "What the result is XORed with. 0 by default." },
  refin: { doc: "Whether bytes go in lowest bit first." },
  refout: { doc: "Whether the result is reversed." },
};

/** A function of values is listed by its name alone, since it declares its own parameters. */
const DOCUMENTED = builtins(
  "function",
  {
    "sizeof(field)": "The size in bytes, rounded up.",
    "offsetof(field)": "Where a field starts, in bytes from the start of the file.",
    "bit_size(field)": "The size in bits.",
    "bit_offset(field)": "Where a field starts, in bits from the start of the file.",
    "raw(field)": "The number that a scaled field, an enum, a float or a register stores.",
    "decoded(field)": "The bytes that came out of a field's `via`.",
    "has(field)": "Whether a field has a value here. One in an `if` may have none.",
    "name(field)": "The name of an enum's value, as text.",
    "is_named(field)": "Whether an enum has a name for this value.",
    "window_size(struct)": "How many bytes the window has that a struct is read in.",
    "window_offset(struct)": "How many bytes reading has reached, in the window that a struct is read in.",
    "peek(Type)": "The value that is here, read without advancing.",
    "fits(Type)": "Whether the type can be read here with no problem. It does not advance.",

    "crc(name span… | span… width: poly: init: reflect: xorout: refin: refout:)":
      'A CRC, by its name or by its parameters: `crc("CRC-16/MODBUS", first..last)`.',
    "crc32(span…)": "The CRC of zip, PNG and Ethernet.",
    "sum(span…)": "The sum of the bytes. It is not reduced: write `sum(a..b) & 0xFF` for one byte.",
    "xor(span…)": "The exclusive or of the bytes.",
    "adler32(span…)": "The checksum of zlib, from RFC 1950.",
    "inet(span…)": "The checksum of IP, UDP and TCP, from RFC 1071.",

    "find(array condition)": "The first element for which the condition holds.",
    "any(array condition)": "Whether the condition holds for some element.",
    "all(array condition)": "Whether the condition holds for every element.",
    "count(array condition)": "How many elements the condition holds for.",
    "filter(array condition)": "The elements for which the condition holds.",
    "map(array value)": "An array of what the expression gives for each element.",
    "unique(array value)": "One element for each value of the key: the last, in the place of the first.",

    min: "The least of its arguments, or of one array.",
    max: "The greatest of its arguments, or of one array.",
    total: "The sum of an array's elements.",
    abs: "The number without its sign.",
    floor: "Rounds down.",
    ceil: "Rounds up.",
    round: "Rounds to the nearest whole number, a half away from zero.",
    pow: "Raises to a power. It is exact for a whole exponent.",
    sqrt: "The square root, as a float.",
    log: "The logarithm. With no base, the natural one.",
    popcount: "How many of the number's bits are ones.",
    signed: "The number's low bits, read as two's complement.",

    int: "A number without its fraction, or the number that text spells in a base from 2 to 36.",
    decimal: 'An exact number, from a number or from text, which may follow a COBOL picture such as `"$$,$$9.99CR"`.',
    float: "A float, from a number or from text.",
    text: "Text, from bytes or from a number.",
    bytes: "Bytes, from text or from an array of numbers.",
    hex: "A number or bytes, as hex digits.",
    digits: "A number as text in any base, padded with zeros to a width.",
    leading_number: "The part at the start of the text that is a number.",
    unquote: "What stands between the text's quotes, which are `\"` by default.",
    date: 'An ISO date, from digits or text: `date(it, "YYYYMMDD")`.',
    bech32m: "Bech32m text, as BIP 350 has it.",
    error: "Has no value: where it is reached, its message is the field's problem.",

    len: "How many elements, bytes or characters there are.",
    reverse: "The elements, bytes or characters, the last first.",
    slice: "The part from one place up to another, which is left out. Negative places count from the end.",
    index_of: "Where the part first occurs, or -1.",
    contains: "Whether the part, or the element, occurs in it.",
    starts_with: "Whether it starts with the part.",
    ends_with: "Whether it ends with the part.",
    trim: "The text without the white space and NULs at its ends.",
    upper: "The text in capitals.",
    lower: "The text in small letters.",
    split: "The pieces of the text between its separators.",
    join: "An array's elements as one text, with a separator between them.",
    chunks: "The text in pieces of so many characters.",
  },
  DETAILS,
);

export const FUNCTIONS: Builtins = new Map(
  [...DOCUMENTED].map(([name, builtin]) => {
    if (!Object.hasOwn(VALUE_FUNCTIONS, name)) return [name, builtin];
    return [name, { ...builtin, signatures: [parameters(name, VALUE_FUNCTIONS[name].params, DETAILS)] }];
  }),
);
