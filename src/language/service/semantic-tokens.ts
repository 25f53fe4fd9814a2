import type { Range } from "../diagnostics";
import type { Definition, File } from "./names/model";
import { definitionsOf } from "./names/sites";

export interface SemanticToken extends Range {
  kind: Definition["kind"];
  isDeclaration: boolean;
}

/** The names that the layout declares. The grammar colours the language's own words, but cannot tell these apart. */
export function semanticTokens({ sites }: File): SemanticToken[] {
  const tokens = sites.flatMap((site) => {
    const [definition] = site.role === "importPath" || site.text === "_" ? [] : definitionsOf(site);
    const { start, end, role } = site;
    return definition ? [{ start, end, kind: definition.kind, isDeclaration: role === "declaration" }] : [];
  });
  return tokens.sort((a, b) => a.start - b.start).filter(({ start }, i) => start !== tokens[i - 1]?.start);
}
