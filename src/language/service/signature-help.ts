import { parameterOf, type Parameter } from "./builtins/builtin";
import { isInComment, openBrackets, tokenBefore, wordAt } from "./cursor";
import { docOf } from "./describe";
import { isDefinition, type Meaning } from "./names/model";
import { parametersOf } from "./names/walk-expressions";
import type { Project } from "./resolved-project";
import { repair } from "./repair";

export interface Signature {
  label: string;
  /** Markdown. */
  doc: string;
  /** Each with where it is in the label. */
  parameters: { start: number; end: number; doc?: string }[];
  /** -1 if the argument at the cursor has no parameter. */
  activeParameter: number;
}

export interface SignatureHelp {
  signatures: Signature[];
  activeSignature: number;
}

interface Call {
  callee: Meaning;
  labels: (string | undefined)[];
  /** Within `<…>`. */
  takesTypes: boolean;
  startsWithText: boolean;
}

export function signatureHelp(project: Project, offset: number): SignatureHelp | undefined {
  const call = isInComment(project.entry, offset)
    ? undefined
    : (callAround(project, offset) ?? brokenCallAround(project, offset));
  if (!call) return undefined;
  const { callee, labels, takesTypes, startsWithText } = call;
  const lists = signaturesOf(callee, takesTypes);
  const signatures = lists.map((list): Signature => {
    let label = `${callee.kind === "attribute" ? "@" : ""}${callee.name}${takesTypes ? "<" : "("}`;
    const parameters = list.map(({ written, doc }, i) => {
      label += (i > 0 ? ", " : "") + written;
      return { start: label.length - written.length, end: label.length, doc };
    });
    const active = parameterOf(list, labels);
    const activeParameter = list.findIndex((each) => each === active);
    return { label: label + (takesTypes ? ">" : ")"), doc: docOf(callee), parameters, activeParameter };
  });
  const fits = (list: Parameter[]): boolean =>
    labels.every((label) => label === undefined || list.some(({ name }) => name === label)) &&
    (!list[0]?.choices || startsWithText || labels.length === 1);
  return signatures.length > 0 ? { signatures, activeSignature: Math.max(0, lists.findIndex(fits)) } : undefined;
}

function signaturesOf(callee: Meaning, takesTypes: boolean): Parameter[][] {
  if (!isDefinition(callee)) return callee.signatures;
  const declared = takesTypes ? [...(callee.typeParams?.values() ?? [])] : parametersOf(callee);
  const names = callee.kind === "enum" ? ["number"] : declared.map(({ name }) => name);
  return names.length > 0 ? [names.map((name) => ({ name, written: name }))] : [];
}

/** The innermost call whose brackets hold the offset. Brackets that only group are passed over. */
export function callAround(project: Project, offset: number): Call | undefined {
  const { tokens } = project.entry;
  for (const { index, closer, labels } of openBrackets(project.entry, offset).reverse()) {
    if (closer === "}") return undefined;
    const nameEnd = tokens[index - 1]?.text.endsWith(">") ? typeListStart(project, index - 1) : tokens[index - 1]?.end;
    const site = closer === "]" ? undefined : project.entry.sites.find(({ end }) => end === nameEnd);
    const callee = site?.role === "declaration" ? undefined : site?.meanings()[0];
    if (callee)
      return { callee, labels, takesTypes: closer === ">", startsWithText: tokens[index + 1].text.startsWith('"') };
  }
  return undefined;
}

/** Where the `<` is that this token closes. */
function typeListStart({ entry }: Project, index: number): number | undefined {
  const { text, start } = entry.tokens[index];
  const opener = openBrackets(entry, start).at(-text.length);
  return opener?.closer === ">" ? entry.tokens[opener.index].start : undefined;
}

/** The argument at the cursor is replaced by a name, since it may be unfinished in any way. */
function brokenCallAround(project: Project, offset: number): Call | undefined {
  const { entry } = project;
  const inner = openBrackets(entry, offset).at(-1);
  if (!inner || inner.closer === "}") return undefined;
  const { start } = wordAt(entry, offset);
  const previous = tokenBefore(entry, start);
  const awaitsValue = previous?.kind === "symbol" && !/^([)\]]|\.\.)$/.test(previous.text);
  const from = awaitsValue ? start : entry.tokens[inner.index].end;
  const repaired = repair(project, { start: from, end: offset });
  const call = repaired && callAround(repaired.project, from);
  const isOwn = call && inner.closer !== "]" && !awaitsValue && entry.tokens[inner.index - 1].kind === "name";
  return call && isOwn ? { ...call, labels: inner.labels } : call;
}
