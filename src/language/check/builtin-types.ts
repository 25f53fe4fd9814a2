import {
  DECIMAL_SIGNS,
  decimalBits,
  type DecimalForm,
  type DecimalFormat,
  type DecimalSign,
} from "../../codecs/decimals";
import { FLOAT_FORMATS, type FloatFormat } from "../../codecs/floats";
import { isEbcdic, UTF8, type TextEncoding } from "../../codecs/text";
import { VARINT_FORMATS } from "../../codecs/varints";
import { replaceWith } from "../diagnostics";
import type { Expr, RunExtent, Stored, Type } from "../program";
import type * as syntax from "../syntax/tree";
import { BYTES } from "../values/value-type";
import { bindArguments } from "./arguments";
import { checkWindow } from "./clauses";
import { checkConstantInt, checkConstantText } from "./declarations";
import { checkDelimiting } from "./delimiters";
import { checkEnded, ENDING_PARAMS, hasEndingOptions } from "./endings";
import { checkCondition, checkExpr } from "./expressions";
import { call } from "./operations";
import { BROKEN, constant, invalidType, makeType, newLocal, report, reportUnknown, type Scope } from "./scope";
import { bitOrder, checkEncoding, packing } from "./settings";
import { checkCountOrPrefix, takesNoArguments } from "./types";

const MAX_WIDTH = 256;
const MAX_DIGITS = 100;
const INTEGER = /^([ui])(\d+)(le|be)?$/;
const FLOAT = /^(f16|bf16|f32|f64|ibm32|ibm64)(le|be)?$/;
const NAMED = [
  "flag",
  "bool",
  "null",
  "signmag",
  "bcd",
  "packed",
  "zoned",
  "bytes",
  "text",
  "cstring",
  ...VARINT_FORMATS,
];

/** The names worth suggesting. */
export const BUILTIN_TYPE_NAMES = [
  ...["u", "i"].flatMap((sign) => [8, 16, 32, 64, 24].map((width) => sign + width)),
  ...Object.keys(FLOAT_FORMATS),
  ...["u16", "u32", "u64", "i16", "i32", "i64", "f32", "f64"].flatMap((name) => [`${name}le`, `${name}be`]),
  ...NAMED,
];

export function isBuiltinType(name: string): boolean {
  return INTEGER.test(name) || FLOAT.test(name) || NAMED.includes(name);
}

type Named = syntax.TypeOf<"named">;

export function checkBuiltinType(scope: Scope, node: Named): Type {
  const name = node.path[0].text;
  if (name === "bytes" || name === "text" || name === "cstring") return checkRun(scope, node, name);
  if (name === "bcd" || name === "packed" || name === "zoned") return checkDecimal(scope, node, name);
  if (name === "signmag") {
    const written = bindArguments(scope, node, name, node.args ?? [], ["width"])?.get("width");
    const width = written && checkConstantInt(scope, written, "The width", 2, MAX_WIDTH);
    if (!width) return invalidType(scope, node);
    return makeType(scope, node, { kind: "integer", stored: stored(scope, node, width), sign: "magnitude" });
  }
  if (!takesNoArguments(scope, node)) return invalidType(scope, node);
  if (name === "flag" || name === "bool") {
    return makeType(scope, node, { kind: "boolean", stored: stored(scope, node, name === "flag" ? 1 : 8) });
  }
  if (name === "null") {
    const extent: RunExtent = { kind: "count", count: constant(0) };
    const source = makeType(scope, node, { kind: "run", extent, lsb: bitOrder(scope) });
    return makeType(scope, node, {
      kind: "converted",
      source,
      it: newLocal(scope, node, BYTES),
      value: constant(null),
    });
  }
  const varint = VARINT_FORMATS.find((format) => format === name);
  if (varint) return makeType(scope, node, { kind: "varint", format: varint, lsb: bitOrder(scope) });
  const float = FLOAT.exec(name);
  if (!float) return checkInteger(scope, node, name);
  const format = float[1] as FloatFormat;
  return makeType(scope, node, {
    kind: "float",
    format,
    stored: stored(scope, node, FLOAT_FORMATS[format].width, float[2]),
  });
}

function checkInteger(scope: Scope, node: Named, name: string): Type {
  const [, sign, digits, suffix] = INTEGER.exec(name) ?? [];
  const width = Number(digits);
  if (width < 1 || width > MAX_WIDTH)
    return invalidType(scope, node, `An integer is from 1 to ${MAX_WIDTH} bits wide.`);
  if (suffix && width % 8 !== 0) {
    const message = `Byte order plays no part at ${width} bits, so '${suffix}' changes nothing. 'bitorder' says how bits are taken.`;
    scope.checker.diagnostics.add("warning", scope.module.file, node, message, replaceWith(node, sign + digits));
  }
  return makeType(scope, node, {
    kind: "integer",
    stored: stored(scope, node, width, suffix),
    sign: sign === "i" ? "twos" : "none",
  });
}

function stored(scope: Scope, node: Named, width: number, suffix?: string): Stored {
  const { order } = scope;
  const packed = { width, ...packing(scope, node, width, suffix) };
  if (!order) return packed;
  if (8 * order.ranks.length !== width) {
    report(scope, order.range, `This order names ${order.ranks.length} bytes, but the number has ${width} bits.`);
  }
  return { ...packed, little: false, ranks: order.ranks };
}

/** Decimals are strings of digits, the highest first, so byte order plays no part unless `order` gives one. */
function checkDecimal(scope: Scope, node: Named, format: DecimalFormat): Type {
  const args = bindArguments(scope, node, format, node.args ?? [], [
    "digits",
    "places?",
    ...(format === "bcd" ? [] : ["sign:"]),
  ]);
  const [writtenDigits, writtenPlaces] = [args?.get("digits"), args?.get("places")];
  const digits = writtenDigits && checkConstantInt(scope, writtenDigits, "The number of digits", 1, MAX_DIGITS);
  const places = writtenPlaces
    ? checkConstantInt(scope, writtenPlaces, "The number of places", -MAX_DIGITS, MAX_DIGITS)
    : 0;
  if (!digits || places === undefined) return invalidType(scope, node);
  const sign = format === "bcd" ? "none" : checkSign(scope, args?.get("sign"), format);
  if (!sign) return invalidType(scope, node);
  const { encoding } = scope.settings;
  const characters = encoding.name === UTF8.name ? undefined : isEbcdic(encoding) ? "ebcdic" : "ascii";
  const form: DecimalForm = { format, digits, sign, characters };
  return makeType(scope, node, {
    kind: "decimal",
    ...form,
    places,
    stored: stored(scope, node, decimalBits(form), "be"),
  });
}

function checkSign(scope: Scope, node: syntax.Expr | undefined, format: DecimalFormat): DecimalSign | undefined {
  if (!node) return "trailing";
  const signs = format === "packed" ? DECIMAL_SIGNS.slice(0, 2) : DECIMAL_SIGNS;
  const name = checkConstantText(scope, node, "none");
  const sign = signs.find((known) => known === name?.text.toLowerCase().replace(/[-_]/, " "));
  if (name && !sign)
    reportUnknown(
      scope,
      name,
      `The sign of ${format} is one of: ${signs.map((known) => `"${known}"`).join(", ")}.`,
      signs,
    );
  return sign;
}

function checkRun(scope: Scope, node: Named, name: string): Type {
  const params = [
    "length?",
    ...(name === "cstring" ? [] : [...ENDING_PARAMS, "while:", "before:", "outside:", "escape:"]),
    ...(name === "bytes" ? [] : ["encoding:"]),
  ];
  const args = bindArguments(scope, node, name, node.args ?? [], params);
  if (!args) return invalidType(scope, node);
  const [length, until, condition, named] = ["length", "until", "while", "encoding"].map((param) => args.get(param));
  const encoding = name === "bytes" ? undefined : named ? checkEncoding(scope, named) : scope.settings.encoding;
  if (name !== "bytes" && !encoding) return invalidType(scope, node);
  const before = args.get("before");
  if (!before && (args.has("outside") || args.has("escape")))
    return invalidType(scope, node, "'outside' and 'escape' go with 'before'.");
  const ways = [length ?? until, condition, before].filter(Boolean).length;
  if (ways > 1 || (ways === 0 && name !== "cstring")) {
    return invalidType(scope, node, `'${name}' needs one length: ${name}(4), ${name}(..) or ${name}(until: 0x0A).`);
  }
  const lsb = bitOrder(scope);
  if (hasEndingOptions(args)) {
    const content = makeType(scope, node, { kind: "run", extent: { kind: "rest" }, lsb, encoding });
    const ended = makeType(scope, node, checkEnded(scope, content, args, encoding));
    const window = checkWindow(scope, ended, length);
    return window ? makeType(scope, node, window) : ended;
  }
  let extent: RunExtent = { kind: "terminator", terminator: constant(new Uint8Array(encoding?.unit ?? 1)) };
  if (length) extent = length.kind === "rest" ? { kind: "rest" } : checkCountOrPrefix(scope, length);
  else if (before)
    extent = { kind: "delimited", delimiting: checkDelimiting(scope, args, encoding ?? scope.settings.encoding) };
  else if (until)
    extent = { kind: "terminator", terminator: checkTerminator(scope, until, encoding ?? scope.settings.encoding) };
  else if (condition) {
    const element = makeType(scope, node, {
      kind: "integer",
      sign: "none",
      stored: { width: 8 * (encoding?.unit ?? 1), little: false, lsb },
    });
    const repeat = { kind: "while" as const, condition: checkCondition({ ...scope, it: undefined }, condition) };
    extent = { kind: "repeat", array: makeType(scope, node, { kind: "array", element, extent: repeat }) };
  }
  return makeType(scope, node, {
    kind: "run",
    extent,
    lsb,
    encoding,
    zeroEnded: name === "cstring" && Boolean(length),
  });
}

/** A number is one byte, and text is written in the encoding at hand. */
function checkTerminator(scope: Scope, node: syntax.Expr, encoding: TextEncoding): Expr {
  const expr = checkExpr(scope, node);
  if (expr === BROKEN) return expr;
  const bytes = call(scope, node, "bytes", [
    expr.type.kind !== "int"
      ? expr
      : expr.kind === "constant"
        ? constant([expr.value])
        : { kind: "list", items: [expr], type: { kind: "list", element: expr.type } },
    constant(encoding.name),
  ]);
  const empty = bytes.kind === "constant" && bytes.value instanceof Uint8Array && bytes.value.length === 0;
  return empty
    ? report(scope, node, "A terminator cannot be empty.")
    : bytes === BROKEN
      ? bytes
      : { ...bytes, type: BYTES };
}
