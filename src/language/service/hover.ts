import type { Range } from "../diagnostics";
import type { Builtin } from "./builtins/builtin";
import { CLAUSES, UNITS } from "./builtins/clauses";
import * as keywords from "./builtins/keywords";
import { isInComment, tokenBefore, wordAt } from "./cursor";
import { asMarkdown, codeBlock, docOf, formOf, headingOf } from "./describe";
import { factsOf } from "./measures";
import { isDefinition, type Definition, type Site } from "./names/model";
import type { Project } from "./resolved-project";
import { findSite } from "./repair";

export interface Hover extends Range {
  markdown: string;
}

const MAX_SHOWN = 4;
const KEYWORDS = [
  keywords.TYPE_KEYWORDS,
  keywords.TOP_KEYWORDS,
  keywords.MEMBER_KEYWORDS,
  keywords.ELSE,
  keywords.WILDCARD,
  keywords.COUNT_KEYWORDS,
  keywords.VALUE_KEYWORDS,
  CLAUSES,
];

export function hover(project: Project, offset: number): Hover | undefined {
  if (isInComment(project.entry, offset)) return undefined;
  const found = findSite(project, offset);
  if (!found) return hoverOverKeyword(project, offset);
  const { site } = found;
  const parts = site
    .meanings()
    .flatMap((meaning) =>
      isDefinition(meaning) ? describeDefinition(found.project, meaning, site) : [describeBuiltin(meaning)],
    );
  return parts.length > 0
    ? { start: site.start, end: site.end, markdown: parts.slice(0, MAX_SHOWN).join("\n\n---\n\n") }
    : undefined;
}

function describeDefinition(project: Project, definition: Definition, site: Site): string[] {
  const { kind, owner, declarations } = definition;
  const own = site.role === "declaration" ? declarations.filter(({ name }) => name.start === site.start) : declarations;
  return own.slice(0, MAX_SHOWN).map((declaration) => {
    const isParameter = kind === "parameter" || kind === "typeParameter";
    const facts = isParameter
      ? [`A parameter of ${owner?.name}`]
      : factsOf(project.checked.scope, definition, declaration);
    const doc = kind === "import" ? docOf(definition) : asMarkdown(declaration.doc ?? "");
    return [codeBlock([headingOf(definition, declaration)]), doc, asMarkdown(facts.join(" · "))]
      .filter(Boolean)
      .join("\n\n");
  });
}

function describeBuiltin(builtin: Builtin): string {
  const { signatures, doc } = builtin;
  const forms = signatures.length > 0 ? signatures.map((signature) => formOf(builtin, signature)) : [formOf(builtin)];
  return `${codeBlock(forms)}\n\n${doc}`.trimEnd();
}

/** A word that is no name is a keyword. */
function hoverOverKeyword({ entry }: Project, offset: number): Hover | undefined {
  const { token } = wordAt(entry, offset);
  if (token?.kind !== "name" || entry.tree.slipLines.has(entry.source.position(offset).line)) return undefined;
  // The `as` of an import or of a register's bits, and the `at` of `magic`, are not the clauses of those names.
  if (token.text === "as" || token.text === "at") return undefined;
  const followsAmount = !token.startsLine && !/^(:|=>?|\()$/.test(tokenBefore(entry, token.start)?.text ?? "");
  const tables = followsAmount ? [UNITS, ...KEYWORDS] : KEYWORDS;
  const builtin = tables.map((table) => table.get(token.text)).find(Boolean);
  return builtin && { start: token.start, end: token.end, markdown: describeBuiltin(builtin) };
}
