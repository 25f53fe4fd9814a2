import { parseBitsFile, type BitsFile, type LineProblem } from "../../src/analysis/bench/bits-file";
import { columnWidths } from "../../src/analysis/bench/cells";
import { parseFormat, type Format } from "../../src/analysis/bench/format";
import { rowProblems, RowReader, type BenchRow } from "../../src/analysis/bench/rows";
import type { Settings } from "../../src/analysis/bench/settings";
import { differingBits, type Bits } from "../../src/analysis/bit-text";

const TRANSFORM_SETTINGS = ["sync", "preamble", "shift", "invert", "xor", "reflect", "coding", "whiten"] as const;

/** All that follows from a bench's text. It reuses what it can of the sheet before it. */
export class Sheet {
  readonly file: BitsFile;
  readonly reader: RowReader;
  readonly rows: BenchRow[];
  /** Those of each row. The same array as in the sheet before, if none has changed. */
  readonly bits: Bits[];
  readonly differing: Bits;
  /** In bits, before any transform. */
  readonly longestCode: number;
  readonly formats: { format: Format; widths: number[] }[];
  readonly problems: LineProblem[];

  constructor(
    readonly text: string,
    before?: Sheet,
  ) {
    this.file = parseBitsFile(text);
    const { settings, codes } = this.file;
    const sameTransforms = before && TRANSFORM_SETTINGS.every((name) => before.settings[name] === settings[name]);
    this.reader = sameTransforms ? before.reader : new RowReader(settings);
    this.rows = this.reader.read(codes, before && ((line) => before.reader.codeOf(line)));
    const bits = this.rows.map(({ capture }) => capture.bits);
    const same =
      before?.bits.length === bits.length && bits.every((row, i) => row === before.bits[i]) ? before : undefined;
    this.bits = same?.bits ?? bits;
    this.differing = same?.differing ?? differingBits(bits);
    this.longestCode = this.rows.reduce((most, { capture }) => Math.max(most, capture.code.bits.length), 0);
    this.formats = settings.format.split("\n").map((line) => {
      const format = parseFormat(line);
      return { format, widths: columnWidths(bits, format, settings["zero-fill"]) };
    });
    this.problems = [...this.file.problems, ...rowProblems(this.rows)].sort((a, b) => a.line - b.line);
  }

  get settings(): Settings {
    return this.file.settings;
  }
}
