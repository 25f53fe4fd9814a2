// Adds arms to a switch. Many a sound switch leaves values out, so these are offered without a warning.
import type { Int } from "../../../codecs/integer";
import type { Range } from "../../diagnostics";
import { indentAt, insertionBefore, lineBreakOf, lineEnd, lineStart, type Edit } from "../../format/edits";
import type { Expr } from "../../program";
import { isInt } from "../../values/value";
import type { Switch } from "../names/model";
import type { Project } from "../resolved-project";
import { insertion, touches, type QuickFix } from "./fix";

const UNMATCHED = /no arm of the switch matches (-?\w+|"[^"\\]*")/;

export function missingArms(project: Project, range: Range, dataProblems: string[]): QuickFix[] {
  const { entry: file } = project;
  const { text } = file.source;
  const node = file.switches.findLast(({ start }) =>
    touches(range, { start: lineStart(text, start), end: lineEnd(text, start) }),
  );
  if (!node || text[node.end - 1] !== "}") return [];
  const body = node.kind === "switch" ? "bytes(..)" : "null";
  const adding = (title: string, patterns: string[]): QuickFix => ({
    title,
    edits: [
      armsInsertion(
        text,
        node,
        patterns.map((pattern) => `${pattern} => ${body}`),
      ),
    ],
  });
  const seen = dataProblems.flatMap((message) => UNMATCHED.exec(message)?.[1] ?? []);
  const fixes = seen.map((value) => adding(`Add an arm for ${value}`, [value]));
  const missing = missingMembers(project, node);
  if (missing.length > 0) {
    fixes.push(
      adding(missing.length === 1 ? `Add an arm for ${missing[0]}` : `Add the ${missing.length} missing arms`, missing),
    );
  }
  if (node.arms.every(({ patterns }) => patterns.length > 0))
    fixes.push(adding("Add an arm for all other values", ["_"]));
  return fixes;
}

/** The members of the subject's enum whose values no pattern has. */
function missingMembers({ checked, entry }: Project, { subject, arms }: Switch): string[] {
  const { exprs } = checked.scope.checker.observed;
  const own = [...exprs].filter(([, [{ scope }]]) => scope.module.file.id === entry.source.id);
  const byRange = new Map(own.map(([{ start, end }, [use]]) => [`${start} ${end}`, use.checked]));
  const checkedAt = ({ start, end }: Range): Expr | undefined => byRange.get(`${start} ${end}`);
  const valueOf = (pattern: Range): Int => {
    const expr = checkedAt(pattern);
    return expr?.kind === "constant" && isInt(expr.value) ? expr.value : NaN;
  };
  const taken = arms
    .flatMap(({ patterns }) => patterns)
    .map((pattern) => (pattern.kind === "span" ? [pattern.first, pattern.last] : [pattern, pattern]).map(valueOf));
  const type = checkedAt(subject)?.type;
  const names = type?.kind === "int" ? [...(type.enum?.names ?? [])] : [];
  return names.filter(([value]) => !taken.some(([low, high]) => low <= value && value <= high)).map(([, name]) => name);
}

/** Before `_`, or else at the end, and on lines of their own if the switch spans lines. */
function armsInsertion(text: string, { arms, start, end }: Switch, added: string[]): Edit {
  const lineBreak = lineBreakOf(text);
  const startsLine = (offset: number): boolean => text.slice(lineStart(text, offset), offset).trim() === "";
  const wildcard = arms.find(({ patterns }) => patterns.length === 0);
  if (wildcard) {
    const joint = startsLine(wildcard.start) ? lineBreak + indentAt(text, wildcard.start) : ", ";
    return insertionBefore(text, wildcard.start, added.join(joint));
  }
  const last = arms.at(-1);
  const outer = indentAt(text, start);
  const indent = last && startsLine(last.start) ? indentAt(text, last.start) : `${outer}  `;
  const lines = added.map((arm) => indent + arm + lineBreak).join("");
  if (startsLine(end - 1)) return insertion(lineStart(text, end - 1), lines);
  if (last) return insertion(last.end, `, ${added.join(", ")}`);
  return { start: text.slice(0, end - 1).trimEnd().length, end: end - 1, text: lineBreak + lines + outer };
}
