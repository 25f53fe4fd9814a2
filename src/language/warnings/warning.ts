import type { Checker, Scope } from "../check/scope";
import type { Fix, Range } from "../diagnostics";
import type { NamedMember } from "../program";
import type { Use } from "./observations";

export interface Warning {
  range: Range;
  message: string;
  fix?: Fix;
}

/** What is wrong with only some uses of a struct is no mistake in the struct. */
export function warnIfAlways<Checked>(uses: Use<Checked>[], find: (scope: Scope, checked: Checked) => Warning[]): void {
  const [{ scope, checked }, ...others] = uses;
  let warnings = find(scope, checked);
  for (const other of others) {
    if (warnings.length === 0) return;
    const starts = new Set(find(other.scope, other.checked).map(({ range }) => range.start));
    warnings = warnings.filter(({ range }) => starts.has(range.start));
  }
  for (const { range, message, fix } of warnings)
    scope.checker.diagnostics.add("warning", scope.module.file, range, message, fix);
}

export function warnOfMember(checker: Checker, { file, offset }: NamedMember, message: string, fix?: Fix): void {
  const [name = ""] = /^"(?:[^"\\]|\\.)*"|^[^\s:=]*/.exec(file.text.slice(offset, offset + 200)) ?? [];
  checker.diagnostics.add("warning", file, { start: offset, end: offset + name.length }, message, fix);
}

export function lineOf({ module }: Scope, { start }: Range): number {
  return module.file.position(start).line;
}
