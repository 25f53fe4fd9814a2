// Data description entries: a level number, a name, and clauses up to a period.
import { closest, didYouMean } from "../../language/suggest";
import { refuse } from "../importer";
import type { Word } from "./words";

export type Usage = "display" | "binary" | "native" | "packed" | "single" | "double" | "national";

export interface Entry {
  level: number;
  line: number;
  /** Absent for a FILLER. */
  name?: string;
  comments: string[];
  picture?: string;
  /** With the word that the copybook has for it. */
  usage?: { kind: Usage; written: string };
  sign?: { leading: boolean; separate: boolean };
  /** `dependingOn` is a name, then the groups that qualify it. */
  occurs?: { min: number; max: number; dependingOn?: string[] };
  redefines?: string;
  blankWhenZero?: boolean;
  values?: string[];
}

const USAGES = new Map<string, Usage>([
  ["DISPLAY", "display"],
  ["NATIONAL", "national"],
  ["BINARY", "binary"],
  ["COMP", "binary"],
  ["COMP-0", "binary"],
  ["COMP-1", "single"],
  ["COMP-2", "double"],
  ["COMP-3", "packed"],
  ["COMP-4", "binary"],
  ["COMP-5", "native"],
  ["PACKED-DECIMAL", "packed"],
]);
const usageOf = (word: string): Usage | undefined => USAGES.get(word.replace("COMPUTATIONAL", "COMP"));

const UNSUPPORTED =
  /^(SYNC(HRONI[SZ]ED)?|RENAMES|INDEX|DISPLAY-1|UTF-8|GROUP-USAGE|DYNAMIC|TYPEDEF|(PROCEDURE-|FUNCTION-)?POINTER(-32)?|COMP(UTATIONAL)?-[6-9NX]|BINARY-(CHAR|SHORT|LONG|DOUBLE)|FLOAT-(SHORT|LONG))$/;
const CLAUSES =
  "PIC PICTURE USAGE SIGN LEADING TRAILING OCCURS REDEFINES VALUE VALUES BLANK JUST JUSTIFIED ASCENDING DESCENDING INDEXED DEPENDING GLOBAL EXTERNAL IS".split(
    " ",
  );
const startsClause = (word: string): boolean =>
  CLAUSES.includes(word) || usageOf(word) !== undefined || UNSUPPORTED.test(word);
const isName = (word: string): boolean => /^(?=.*[A-Z])[\w:#@$-]+$/.test(word) && !startsClause(word);
const LITERAL = /["']|^[+-]?[\d.,]*\d$|^(ZERO(E?S)?|(SPACE|QUOTE|NULL|(HIGH|LOW)-VALUE)S?|ALL|THRU|THROUGH)$/;

export function parseEntries(words: Word[]): Entry[] {
  const reader = new EntryReader(words);
  const entries: Entry[] = [];
  while (reader.text !== "") if (!reader.accept(".")) entries.push(reader.entry());
  return entries;
}

class EntryReader {
  private position = 0;

  constructor(private readonly words: Word[]) {}

  /** Empty at the end. */
  get text(): string {
    return this.words[this.position]?.text ?? "";
  }

  private get line(): number {
    return this.words[Math.min(this.position, this.words.length - 1)].line;
  }

  accept(...texts: string[]): boolean {
    return texts.includes(this.text) && ++this.position > 0;
  }

  private take(test: (word: string) => boolean, what: string): string {
    const { text } = this;
    if (!test(text)) refuse(this.line, `Expected ${what}, not ${text ? `'${text}'` : "the end of the file"}.`);
    this.position++;
    return text;
  }

  private takeAll(test: (word: string) => boolean, what: string): string[] {
    const taken = [this.take(test, what)];
    while (test(this.text)) taken.push(this.take(test, what));
    return taken;
  }

  entry(): Entry {
    const { line, comments } = this.words[this.position];
    if (this.text === "COPY" || this.text === "REPLACE")
      refuse(line, `${this.text} is not supported. Put the text that it stands for in its place.`);
    if (/^(FD|SD)$/.test(this.text) || /^(DIVISION|SECTION)$/.test(this.words[this.position + 1]?.text))
      refuse(line, "This is part of a program. Put the record's entries, from its level 01, in a file of their own.");
    const level = Number(this.take((word) => /^\d\d?$/.test(word), "a level number, such as 05"));
    if (level === 66) refuse(line, "Level 66, RENAMES, is not supported.");
    if (level === 77 || level === 78) refuse(line, `Level ${level} is not supported: it is no part of a record.`);
    if (level < 1 || (level > 49 && level !== 88)) refuse(line, `${level} is not a level: those are 01 to 49, and 88.`);
    const entry: Entry = { level, line, comments };
    if (!this.accept("FILLER") && isName(this.text)) entry.name = this.take(isName, "a name");
    while (!this.accept(".")) {
      if (this.text === "") refuse(this.line, "This entry does not end in a period.");
      this.clause(entry);
    }
    return entry;
  }

  private clause(entry: Entry): void {
    const { line } = this;
    const set = <Key extends keyof Entry>(key: Key, value: Entry[Key]): void => {
      if (entry[key] !== undefined) refuse(line, `This entry has its ${key.toUpperCase()} twice.`);
      entry[key] = value;
    };
    if (this.accept("PIC", "PICTURE")) {
      this.accept("IS");
      set(
        "picture",
        this.take((word) => word !== "" && word !== ".", "a picture, such as X(10)"),
      );
    } else if (this.accept("REDEFINES")) set("redefines", this.take(isName, "the name of what it redefines"));
    else if (this.accept("OCCURS")) set("occurs", this.occurs());
    else if (this.accept("SIGN") || this.text === "LEADING" || this.text === "TRAILING") set("sign", this.sign());
    else if (this.accept("VALUE", "VALUES")) set("values", this.values(entry));
    else if (this.accept("BLANK")) {
      this.accept("WHEN");
      entry.blankWhenZero = Boolean(this.take((word) => /^ZERO(E?S)?$/.test(word), "ZERO"));
    } else if (!this.passOverInertClause()) set("usage", this.usage());
  }

  /** These say how a program treats the field, and nothing of its bytes. */
  private passOverInertClause(): boolean {
    if (this.accept("JUST", "JUSTIFIED")) this.accept("RIGHT");
    else if (this.accept("ASCENDING", "DESCENDING", "INDEXED")) {
      while (this.accept("KEY", "IS", "BY"));
      this.takeAll(isName, "a name");
    } else return this.accept("IS", "GLOBAL", "EXTERNAL");
    return true;
  }

  private usage(): Entry["usage"] {
    if (this.accept("USAGE")) this.accept("IS");
    const { text, line } = this;
    const kind = usageOf(text);
    if (UNSUPPORTED.test(text)) refuse(line, `${text} is not supported.`);
    if (/^\d\d?$/.test(text)) refuse(this.words[this.position - 1].line, "This entry does not end in a period.");
    if (!kind)
      refuse(
        line,
        `'${text}' is not a clause that is supported.${didYouMean(closest(text, [...CLAUSES, ...USAGES.keys()]))}`,
      );
    this.position++;
    return { kind, written: text };
  }

  private sign(): Entry["sign"] {
    this.accept("IS");
    const leading = this.take((word) => word === "LEADING" || word === "TRAILING", "LEADING or TRAILING") === "LEADING";
    const separate = this.accept("SEPARATE");
    if (separate) this.accept("CHARACTER");
    return { leading, separate };
  }

  private values({ level }: Entry): string[] {
    this.accept("IS", "ARE");
    const isLiteral = (word: string): boolean => LITERAL.test(word);
    if (level !== 88) return [...(this.accept("ALL") ? ["ALL"] : []), this.take(isLiteral, "a value")];
    // A number that a name follows is the next entry's level, after a period that was left out.
    const values = this.takeAll((word) => isLiteral(word) && !(/^\d+$/.test(word) && this.nameFollows), "a value");
    if (!["WHEN", "FALSE"].includes(this.text)) return values;
    while (this.accept("WHEN", "SET", "TO", "FALSE", "IS"));
    this.take(isLiteral, "a value");
    return values;
  }

  private get nameFollows(): boolean {
    const next = this.words[this.position + 1]?.text ?? "";
    return isName(next) && !LITERAL.test(next) && next !== "WHEN" && next !== "FALSE";
  }

  private occurs(): Entry["occurs"] {
    const { line } = this;
    const count = (): number => Number(this.take((word) => /^\d{1,9}$/.test(word), "a number of times"));
    const first = count();
    const [min, max] = this.accept("TO") ? [first, count()] : [undefined, first];
    if (max < Math.max(1, min ?? 0)) refuse(line, `A table cannot have at most ${max} entries here.`);
    this.accept("TIMES");
    while (/^(ASCENDING|DESCENDING|INDEXED)$/.test(this.text)) this.passOverInertClause();
    if (!this.accept("DEPENDING"))
      return min === undefined ? { min: max, max } : refuse(line, "OCCURS … TO needs DEPENDING ON.");
    this.accept("ON");
    const dependingOn = [this.take(isName, "the name of the count")];
    while (this.accept("OF", "IN")) dependingOn.push(this.take(isName, "the name of a group"));
    return { min: min ?? 0, max, dependingOn };
  }
}
