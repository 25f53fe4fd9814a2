// A format string as a .bitfmt layout that gives the same values.
import { fieldType } from "./field-type";
import { fieldNotation, labelOf, parseFormat, placeFields, type Field, type Format } from "./format";

const HEAD = "// Reads one row of the bench, after its transforms.\nendian big\n";
const MORE = "$bits_remaining > 0";

/**
 * `lengths` are those of the rows. They say whether the format repeats, and where rows end before it does.
 * Undefined if the format has no field.
 */
export function formatToLayout(formatLines: string, lengths: number[], zeroFill: boolean): string | undefined {
  const formats = formatLines
    .split("\n")
    .map((line) => joinDigits(parseFormat(line)))
    .filter(({ fields }) => fields.length > 0);
  if (formats.length === 0) return undefined;
  const rows = [...new Set(lengths)].filter((length) => length > 0);
  const [first, ...others] = formats.map((format) => members(format, rows, zeroFill));
  // Each further line of the format reads the row again.
  const again = others.flatMap((lines, i) => ["", `line_${i + 2}: {`, ...indent(lines), "} at(0)"]);
  // A row may end within a byte. Saying so spares the layout a warning that its bit fields do not add up.
  const ending = rows.some((length) => length % 8 !== 0) ? ["align 1"] : [];
  return [HEAD, ...first, ...ending, ...again, ""].join("\n");
}

const indent = (lines: string[]): string[] => lines.map((line) => `  ${line}`);

const hasFlags = ({ inverted, reversed, little }: Field): boolean => inverted || reversed || little;

/** `ID:hh` is one number of two digits. */
function joinDigits(format: Format): Format {
  const continues = format.fields.map((field, i) => {
    const before = format.fields[i - 1];
    if (field.before || field.letter !== before?.letter) return false;
    if ([field, before, format.repeated[i - 1]].some(hasFlags)) return false;
    return field.letter === "b" || field.letter === "x" || (field.letter === "h" && field.width % 4 === 0);
  });
  const join = (fields: Field[]): Field[] => {
    const joined: Field[] = [];
    for (const [i, field] of fields.entries()) {
      if (!continues[i]) joined.push({ ...field });
      else joined[joined.length - 1].width += field.width;
    }
    return joined;
  };
  return { ...format, fields: join(format.fields), repeated: join(format.repeated) };
}

function members({ fields, repeated }: Format, lengths: number[], zeroFill: boolean): string[] {
  const period = fields.reduce((sum, { width }) => sum + width, 0);
  const longest = Math.max(0, ...lengths);
  const firstRound = roundMembers(
    fields,
    lengths.map((length) => Math.min(length, period)),
    zeroFill,
  );
  if (longest <= period) return declare(firstRound);

  const isEven = lengths.every((length) => length % period === 0);
  const count = isEven && period >= 8 ? "[..]" : `[while ${MORE}]`;
  const lastRounds = (of: number[]): number[] => of.map((length) => ((length - 1) % period) + 1);
  const struct = (name: string, round: Member[], suffix: string): string[] => [
    `${name}: {`,
    ...indent(declare(round)),
    `}${suffix}`,
  ];
  // Flags at the end of a format apply only from its second round. And a few stray bits should not make a list of a row.
  if (fieldNotation(fields[0]) !== fieldNotation(repeated[0]) || (fields.length > 1 && longest < 2 * period)) {
    const round = roundMembers(repeated, lastRounds(lengths.filter((length) => length > period)), zeroFill);
    if (longest >= 2 * period) return [...declare(firstRound), ...struct("rest", round, count)];
    const reached = [...placeFields({ fields, repeated }, longest - period)].length;
    return [...declare(firstRound), `if ${MORE} {`, ...indent(struct("rest", round.slice(0, reached), "")), "}"];
  }
  const round = roundMembers(fields, lastRounds(lengths), zeroFill);
  if (fields.length > 1) return struct("groups", round, count);
  const [{ name, type, attribute }] = round;
  return [`${name === "field_1" ? "values" : name}: ${/^\w+$/.test(type) ? type : `(${type})`}${count}${attribute}`];
}

interface Member {
  name: string;
  type: string;
  attribute: string;
  /** Some row ends before it. */
  optional: boolean;
}

/** One round of the format, for rows that end this many bits into it. */
function roundMembers(fields: Field[], lengths: number[], zeroFill: boolean): Member[] {
  const names = namesOf(fields);
  let end = 0;
  return fields.map((field, i) => {
    const start = end;
    end += field.width;
    const cuts = new Set(lengths.filter((length) => length > start && length < end).map((length) => length - start));
    const arms = [...cuts].map((taken) => `${taken} => ${fieldType(field, taken, zeroFill)}`);
    const whole = fieldType(field, field.width, zeroFill);
    const type = arms.length === 0 ? whole : `switch $bits_remaining { ${arms.join(", ")}, _ => ${whole} }`;
    return { name: names[i], type, attribute: attributeOf(field), optional: lengths.some((length) => length <= start) };
  });
}

function declare(round: Member[]): string[] {
  const column = Math.max(...round.filter(({ optional }) => !optional).map(({ name }) => name.length)) + 1;
  return round.map(({ name, type, attribute, optional }) =>
    optional ? `if ${MORE} { ${name}: ${type}${attribute} }` : `${`${name}:`.padEnd(column)} ${type}${attribute}`,
  );
}

function attributeOf({ letter, width }: Field): string {
  if (letter === "b") return width > 1 ? " @bin" : "";
  return letter === "h" || letter === "r" ? " @hex" : "";
}

function namesOf(fields: Field[]): string[] {
  const taken = new Set(["rest", "true", "false", "null", "it", "self", "parent", "root"]);
  let unnamed = 0;
  return fields.map((field) => {
    if (field.letter === "x") return "_";
    const stem = labelOf(field).toLowerCase().replaceAll("-", "_") || `field_${++unnamed}`;
    let name = stem;
    for (let suffix = 2; taken.has(name) || /^line_\d/.test(name); suffix++) name = `${stem}${suffix}`;
    taken.add(name);
    return name;
  });
}
