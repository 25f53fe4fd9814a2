// From code lines to what a bench shows.
import type { Bits } from "../bit-text";
import type { LineProblem, SourceLine } from "./bits-file";
import { parseCodeLine, type CodeLine } from "./code-line";
import type { Settings } from "./settings";
import { adjust, stagesOf, type Stage, type StageResult } from "./stages";

export interface Capture {
  code: CodeLine;
  /** After the transforms, which is what the calculation sees. */
  transformed: Bits;
  /** After the row's own adjustments too, which is what is shown. */
  bits: Bits;
  codingError: boolean;
  unmatched: boolean;
}

export interface BenchRow {
  line: number;
  capture: Capture;
}

/** Reads rows, and remembers the last lot: a keystroke changes one line in thousands. */
export class RowReader {
  readonly stages: Stage[];
  private known = new Map<string, Capture>();

  constructor(settings: Settings) {
    this.stages = stagesOf(settings);
  }

  /** `parse` lets a caller reuse code lines that it has read under other settings. */
  read(codes: readonly SourceLine[], parse = parseCodeLine): BenchRow[] {
    const before = this.known;
    this.known = new Map();
    return codes.map(({ line, text }) => {
      const capture = before.get(text) ?? this.known.get(text) ?? this.capture(parse(text));
      this.known.set(text, capture);
      return { line, capture };
    });
  }

  codeOf(text: string): CodeLine {
    return this.known.get(text)?.code ?? parseCodeLine(text);
  }

  /** What each stage makes of a row. */
  trace(bits: Bits): StageResult[] {
    return this.stages.map((stage) => {
      const result = stage.apply(bits);
      bits = result.bits;
      return result;
    });
  }

  private capture(code: CodeLine): Capture {
    // A line of nothing but a comment is a heading, which a shift must not fill with zeros.
    const results = code.error || (!code.bits && code.comments) ? [] : this.trace(code.bits);
    const transformed = results.at(-1)?.bits ?? code.bits;
    return {
      code,
      transformed,
      bits: code.error ? "" : adjust(transformed, code.adjustment),
      codingError: results.some(({ codingError }) => codingError),
      unmatched: results.some(({ unmatched }) => unmatched),
    };
  }
}

export function rowProblems(rows: readonly BenchRow[]): LineProblem[] {
  return rows.flatMap(({ line, capture }) => (capture.code.error ? [{ line, ...capture.code.error }] : []));
}
