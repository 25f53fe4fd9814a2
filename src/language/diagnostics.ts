/** UTF-16 offsets into a layout's text. `end` is left out. */
export interface Range {
  start: number;
  end: number;
}

/** Lines and columns count from 1, columns in UTF-16 units. The end is left out. */
export interface LineRange {
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Diagnostic extends LineRange {
  /** The layout file that it is in. */
  source: string;
  severity: "error" | "warning";
  message: string;
  /** A replacement that mends it. */
  fix?: LineRange & { title: string; text: string };
}

export interface Fix extends Range {
  title: string;
  text: string;
}

export class SourceFile {
  private readonly lineStarts = [0];

  constructor(
    readonly id: string,
    readonly text: string,
  ) {
    for (const match of text.matchAll(/\r\n?|\n/g)) this.lineStarts.push(match.index + match[0].length);
  }

  position(offset: number): { line: number; column: number } {
    let low = 0;
    for (let high = this.lineStarts.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle] <= offset) low = middle;
      else high = middle;
    }
    return { line: low + 1, column: offset - this.lineStarts[low] + 1 };
  }

  lineRange({ start, end }: Range): LineRange {
    const last = this.position(end);
    return { ...this.position(start), endLine: last.line, endColumn: last.column };
  }

  /** The text of a range, on one line. */
  excerpt({ start, end }: Range): string {
    const text = this.text.slice(start, Math.min(end, start + 400)).replace(/\s+/g, " ");
    return text.length > 100 ? `${text.slice(0, 99)}…` : text;
  }
}

const MAX_DIAGNOSTICS = 200;

/** Keeps one message for each place, however often the checker comes by it. */
export class DiagnosticList {
  private readonly byPlace = new Map<string, Diagnostic>();
  hasErrors = false;

  add(severity: Diagnostic["severity"], file: SourceFile, range: Range, message: string, fix?: Fix): void {
    this.hasErrors ||= severity === "error";
    const place = `${severity} ${range.start} ${file.id}`;
    if (this.byPlace.has(place) || this.byPlace.size >= MAX_DIAGNOSTICS) return;
    const diagnostic: Diagnostic = { source: file.id, severity, message, ...file.lineRange(range) };
    if (fix) diagnostic.fix = { title: fix.title, text: fix.text, ...file.lineRange(fix) };
    this.byPlace.set(place, diagnostic);
  }

  sorted(): Diagnostic[] {
    const order = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);
    return [...this.byPlace.values()].sort(
      (a, b) => order(a.source, b.source) || a.line - b.line || a.column - b.column,
    );
  }
}

/** `path:line:column: error: message`, as compilers print it. */
export function formatDiagnostic({ source, line, column, severity, message }: Diagnostic): string {
  return `${source}:${line}:${column}: ${severity}: ${message}`;
}

export function replaceWith(range: Range, text: string): Fix {
  return { start: range.start, end: range.end, text, title: `Change to '${text}'` };
}
