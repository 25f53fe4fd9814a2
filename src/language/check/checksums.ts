import { ADLER32, INET, SUM, XOR, type Checksum } from "../../codecs/checksums";
import { createCrc, type CrcModel } from "../../codecs/crc";
import { crcCatalogue, findCrc } from "../../codecs/crc-catalogue";
import { printable } from "../../codecs/text";
import type { ChecksumPart, Expr } from "../program";
import type * as syntax from "../syntax/tree";
import { isInt } from "../values/value";
import { intBetween, intOfWidth } from "../values/value-type";
import { bindArguments } from "./arguments";
import { checkSpan } from "./calls";
import { checkConstant, checkConstantInt, checkConstantText } from "./declarations";
import { checkExpr, requireKind } from "./expressions";
import { placeOf } from "./names";
import { BROKEN, report, reportUnknown, type Scope } from "./scope";
import { bitOrder } from "./settings";

/** Each with the width of its result. */
const PLAIN: Record<string, [Checksum, number]> = {
  sum: [SUM, 52],
  xor: [XOR, 8],
  adler32: [ADLER32, 32],
  inet: [INET, 16],
};
const CRC_PARAMS = ["width", "poly", "init:", "reflect:", "xorout:", "refin:", "refout:"];

export const CHECKSUM_NAMES = ["crc", "crc32", ...Object.keys(PLAIN)];

export function checkChecksum(scope: Scope, node: syntax.ExprOf<"call">): Expr {
  const { text: name } = node.callee;
  const labelled = node.args.filter(({ label }) => label);
  const inputs = node.args.filter(({ label }) => !label).map(({ value }) => value);
  let model: CrcModel | undefined;
  if (name !== "crc" && !bindArguments(scope, node, name, labelled, [])) return BROKEN;
  if (name === "crc32") model = findCrc("CRC-32");
  else if (name === "crc" && labelled.length > 0) model = checkModel(scope, node, labelled);
  else if (name === "crc" && inputs.length > 1) model = checkCatalogued(scope, inputs.splice(0, 1)[0]);
  else if (name === "crc")
    return report(scope, node, 'Name the CRC and what it covers, as in crc("CRC-16/MODBUS", first..last).');
  if (inputs.length === 0) return report(scope, node, `Say what '${name}' covers, as in ${name}(first..last).`);

  const parts = inputs.flatMap((input) => checkPart(scope, input) ?? []);
  const [checksum, width] = model ? [createCrc(model), model.width] : (PLAIN[name] ?? []);
  if (!checksum || !width || parts.length < inputs.length) return BROKEN;
  const type = width === 52 ? intBetween(0, 2 ** 52) : intOfWidth(width, false);
  return { kind: "checksum", checksum, parts, lsb: bitOrder(scope), skipOwn: Boolean(scope.expects && scope.it), type };
}

/** A field or a span stands for the bits that are stored; anything else for its value's bytes. */
function checkPart(scope: Scope, node: syntax.Expr): ChecksumPart | undefined {
  if (node.kind === "span") {
    const span = checkSpan(scope, node);
    return span && { kind: "span", ...span };
  }
  const expr = checkExpr(scope, node);
  if (expr === BROKEN) return undefined;
  const place = placeOf(expr);
  if (place && (place.kind !== "whole" || expr.type.kind === "struct" || expr.kind === "frame"))
    return { kind: "span", first: place, last: place };
  const value = requireKind(scope, node, expr, ["bytes", "text", "list"], "A checksum covers a field, a span or bytes");
  return value === BROKEN ? undefined : { kind: "value", value };
}

function checkCatalogued(scope: Scope, node: syntax.Expr): CrcModel | undefined {
  const name = checkConstantText(scope, node, "CRC-16/MODBUS");
  const model = name && findCrc(name.text);
  if (name && !model) {
    const names = crcCatalogue().flatMap((crc) => [crc.name, ...crc.aliases]);
    reportUnknown(scope, name, `There is no CRC named '${printable(name.text)}'.`, names);
  }
  return model;
}

function checkModel(scope: Scope, node: syntax.Expr, labelled: syntax.Argument[]): CrcModel | undefined {
  const args = bindArguments(scope, node, "crc", labelled, CRC_PARAMS);
  const writtenWidth = args?.get("width");
  const width = writtenWidth && checkConstantInt(scope, writtenWidth, "The width", 1, 256);
  if (!args || !width) return undefined;
  const bits = (param: string): bigint => {
    const written = args.get(param);
    const value = written ? checkConstant(scope, written) : 0;
    // A polynomial may be written with its top term.
    const limit = 1n << BigInt(param === "poly" ? width + 1 : width);
    if (isInt(value) && value >= 0 && value < limit) return BigInt.asUintN(width, BigInt(value));
    if (written && value !== undefined)
      report(scope, written, `'${param}' must be a whole number that fits in ${width} bits.`);
    return 0n;
  };
  const flag = (param: string, otherwise: boolean): boolean => {
    const written = args.get(param);
    const value = written ? checkConstant(scope, written) : otherwise;
    if (written && value !== undefined && typeof value !== "boolean")
      report(scope, written, `'${param}' is true or false.`);
    return value === true;
  };
  const reflect = flag("reflect", false);
  return {
    width,
    poly: bits("poly"),
    init: bits("init"),
    xorOut: bits("xorout"),
    reflectIn: flag("refin", reflect),
    reflectOut: flag("refout", reflect),
  };
}
