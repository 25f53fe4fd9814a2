// The text of the layout.
import { printable } from "../../codecs/text";
import { formatLayout } from "../../language/format";
import { indent } from "../layout-text";
import { definitionText, fieldsOf, integerType, placeComments, type Writing } from "./fields";
import { Names } from "./names";
import type { Definition, Scope } from "./scope";
import type { Comments } from "./tokens";
import { isAggregate, resolved, type Aggregate, type Enumeration, type Enumerator } from "./types";

export interface Imported {
  /** The header's. */
  name: string;
  description: string[];
  scope: Scope;
  root: Aggregate;
  constants: Enumerator[];
}

const LONG_DOUBLES = {
  x87: (name: string) => `/// The x87's float of 80 bits, as the nearest double.
struct ${name} {
  mantissa: u64
  exponent: u15
  negative: flag
  _:        bytes(6)  /// padding
  let _finite = float(mantissa * pow(2, max(exponent, 1) - 16446))
  let _magnitude = exponent < 0x7FFF ? _finite : float(mantissa == 1 << 63 ? "Infinity" : "NaN")
  yield negative ? -_magnitude : _magnitude
}`,
  pair: (name: string) => `/// IBM's float of two doubles, as the nearest double.
struct ${name} {
  high: f64
  low:  f64
  yield high + low
}`,
};

export function writeLayout({ name, description, scope, root, constants }: Imported): string {
  const { abi } = scope;
  const names = new Names(scope, root, constants);
  let longDouble: string | undefined;
  const writing: Writing = { abi, names, longDouble: () => (longDouble ??= names.claim("long_double")) };
  const { size, isOpenEnded } = scope.measure(root, root);
  const sized = `${size}${isOpenEnded ? " or more" : ""} ${size === 1 && !isOpenEnded ? "byte" : "bytes"}`;
  const title = `Records of ${root.name}, ${sized} each, from ${name} as GCC lays it out for ${abi.name}`;
  const head = [title, ...(description.length > 0 ? ["", ...description] : [])].map((line) =>
    `//! ${printable(line)}`.trimEnd(),
  );
  const parts = [
    [...head, `endian ${abi.isLittle ? "little" : "big"}`],
    [...names.constants].flatMap(([constant, own]) =>
      commented(constant, `const ${own} = ${names.amount(constant.constant, own)}`),
    ),
  ];
  let previous: Definition | undefined;
  for (const type of scope.definitions) {
    const own = names.types.get(type);
    if (own === undefined) continue;
    const lines = declaration(type, own, writing);
    if (type.kind === "typedef" && previous?.kind === "typedef") parts[parts.length - 1].push(...lines);
    else parts.push(lines);
    previous = type;
  }
  if (longDouble && abi.longDouble !== "double") parts.push([LONG_DOUBLES[abi.longDouble](longDouble)]);
  // Views have no problems of their own, so a window tells of a last record that is cut short.
  const needsWindow = !isOpenEnded && [...names.ofRoot].some(({ kind }) => kind === "union");
  parts.push([`records: ${needsWindow ? `(${names.types.get(root)} size(${size}))` : names.types.get(root)}[..]`]);
  warnOfDoubts(scope, root, names);
  return formatLayout(`${parts.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n")}\n`).text;
}

function commented(comments: Comments, text: string): string[] {
  const { lines, doc } = placeComments(comments, !text.includes("\n"));
  return [...lines, doc === undefined ? text : `${text}  /// ${printable(doc)}`];
}

function declaration(type: Definition, name: string, writing: Writing): string[] {
  if (type.kind === "typedef") return commented(type, `type ${name} = ${definitionText(type, writing)}`);
  const [head, body] =
    type.kind === "enum" ? enumParts(type, name, writing) : [`struct ${name}`, fieldsOf(type, writing)];
  return commented(type, [`${head} {`, ...indent(body), "}"].join("\n"));
}

function enumParts({ body }: Enumeration, name: string, { names }: Writing): [head: string, lines: string[]] {
  const lines = (body?.members ?? []).flatMap((member, index, all) => {
    const { constant } = member;
    const countsOn = !constant.written && constant.value === (all[index - 1]?.constant.value ?? -1n) + 1n;
    return commented(member, member.name + (countsOn ? "" : ` = ${names.amount(constant)}`));
  });
  return [`enum ${name}: ${body && integerType(body.base)}`, lines];
}

/** What the header alone cannot settle. */
function warnOfDoubts(scope: Scope, root: Aggregate, { ofRoot }: Names): void {
  const shrinking = [...ofRoot].find((type) => type.kind === "enum" && type.body?.couldShrink);
  if (scope.abi.name === "arm32" && shrinking?.kind === "enum")
    scope.warn(
      shrinking,
      "This enum takes 4 bytes here. Compilers for microcontrollers make it smaller: for those, choose the ABI arm-none-eabi.",
    );
  let last = root.body?.members.at(-1);
  for (let type = last && resolved(last.type); type && isAggregate(type); type = last && resolved(last.type))
    last = type.body?.members.at(-1);
  const array = last && resolved(last.type);
  if (!last || array?.kind !== "array" || array.count?.value || last.countedBy) return;
  const reading = array.count ? "is read as empty" : "takes the rest of the data";
  scope.warn(
    last,
    `The header does not say how long '${last.name}' is, so it ${reading}. Give it its length in the layout.`,
  );
}
