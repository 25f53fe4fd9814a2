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
  return [HEAD, ...first, ...again, ""].join("\n");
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

function members(format: Format, lengths: number[], zeroFill: boolean): string[] {
  const { fields, repeated } = format;
  const period = fields.reduce((sum, { width }) => sum + width, 0);
  const names = namesOf(fields);
  const ends = lengths.map((length) => {
    const placed = [...placeFields(format, ((length - 1) % period) + 1)];
    const { start, end } = placed[placed.length - 1];
    return { index: placed.length - 1, taken: end - start };
  });
  const typeAt = (field: Field, index: number): string => {
    const cuts = ends.filter((end) => end.index === index && end.taken < field.width).map(({ taken }) => taken);
    if (cuts.length === 0) return fieldType(field, field.width, zeroFill);
    const arms = cuts.map((taken) => `${taken} => ${fieldType(field, taken, zeroFill)}`);
    return `switch $bits_remaining { ${[...new Set(arms)].join(", ")}, _ => ${fieldType(field, field.width, zeroFill)} }`;
  };
  const block = (round: Field[]): string[] => {
    const always = Math.min(...ends.map(({ index }) => index)) + 1;
    const column = Math.max(...names.slice(0, always).map((name) => name.length)) + 1;
    return round.map((field, i) => {
      const type = typeAt(field, i) + attributeOf(field);
      return i < always ? `${`${names[i]}:`.padEnd(column)} ${type}` : `if ${MORE} { ${names[i]}: ${type} }`;
    });
  };

  if (lengths.every((length) => length <= period)) return block(fields);
  const count = lengths.every((length) => length % period === 0) && period >= 8 ? "[..]" : `[while ${MORE}]`;
  const array = (name: string, round: Field[]): string[] => [`${name}: {`, ...indent(block(round)), `}${count}`];
  // Flags at the end of a format apply only from its second round.
  if (fieldNotation(fields[0]) !== fieldNotation(repeated[0])) return [...block(fields), ...array("repeats", repeated)];
  if (fields.length > 1) return array("groups", fields);
  const type = typeAt(fields[0], 0);
  const name = names[0] === "field_1" ? "values" : names[0];
  return [`${name}: ${/^\w+$/.test(type) ? type : `(${type})`}${count}${attributeOf(fields[0])}`];
}

function attributeOf({ letter, width }: Field): string {
  if (letter === "b") return width > 1 ? " @bin" : "";
  return letter === "h" || letter === "r" ? " @hex" : "";
}

function namesOf(fields: Field[]): string[] {
  const taken = new Set(["repeats", "true", "false", "null", "it", "self", "parent", "root"]);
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
