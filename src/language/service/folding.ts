import { readLines } from "../format/lines";
import type { ParsedFile } from "./names/model";

/** Lines count from 1. Those after the first are hidden, up to and with the last. */
export interface Fold {
  line: number;
  endLine: number;
  kind?: "comment" | "imports" | "region";
}

/** Brackets, runs of comments or imports, and `// region` to `// endregion`. */
export function folding({ source, tokens }: ParsedFile): Fold[] {
  const folds: Fold[] = [];
  const lineAt = (offset: number): number => source.position(offset).line;
  const brackets: { text: string; line: number }[] = [];
  const regions: number[] = [];
  let run: Fold | undefined;

  for (const { pieces } of readLines(source.text, tokens)) {
    const [first, second] = pieces;
    const [line, endLine] = [lineAt(first.start), lineAt(first.end)];
    const marker = /^\/\/\s*#?(end)?region\b/.exec(first.text);
    const isImport = first.text === "import" && second?.kind === "literal";
    const kind = marker
      ? undefined
      : first.kind === "comment" && !second
        ? "comment"
        : isImport
          ? "imports"
          : undefined;
    if (marker?.[1]) folds.push({ line: regions.pop() ?? line, endLine, kind: "region" });
    else if (marker) regions.push(line);
    else if (kind && run?.kind === kind && run.endLine === line - 1) run.endLine = endLine;
    else if (kind) folds.push((run = { line, endLine, kind }));

    for (const { text, start } of pieces) {
      if (/^[([{]$/.test(text)) brackets.push({ text, line: lineAt(start) });
      if (!/^[)\]}]$/.test(text)) continue;
      const opener = brackets.findLastIndex((each) => ["()", "[]", "{}"].includes(each.text + text));
      // A stray `)` closes no block.
      if (opener < 0 || (text !== "}" && opener < brackets.length - 1)) continue;
      // The closing line stays in view, since clauses or an `else` may follow on it.
      folds.push({ line: brackets.splice(opener)[0].line, endLine: lineAt(start) - 1 });
    }
  }
  const byLine = new Map(folds.filter(({ line, endLine }) => endLine > line).map((fold) => [fold.line, fold]));
  return [...byLine.values()].sort((a, b) => a.line - b.line);
}
