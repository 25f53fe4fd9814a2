// Declares what a layout names and lacks.
import type { Range } from "../../diagnostics";
import { lineBreakOf, lineEnd, lineStart } from "../../format/edits";
import type * as syntax from "../../syntax/tree";
import type { File, Site } from "../names/model";
import { insertion, type QuickFix } from "./fix";

export function declareMissing(file: File, range: Range, bundled: string[]): QuickFix[] {
  const site = file.sites.find(({ start }) => start === range.start);
  if (!site || site.meanings().length > 0) return [];
  const { text: name, role, node } = site;
  const { text } = file.source;
  const lineBreak = lineBreakOf(text);
  const declaring = (what: string, declaration: string): QuickFix => ({
    title: `Declare ${what} '${name}'`,
    edits: [insertion(endOfTopItem(file, site), `\n\n${declaration}`.replaceAll("\n", lineBreak))],
  });
  const named = node && "path" in node ? node : undefined;
  if (bundled.includes(name) && (role === "type" || text[site.end] === ".")) {
    const line = `import "${name}" as ${name}`;
    return [{ title: `Add '${line}'`, edits: [insertion(startOfImports(file), line + lineBreak)] }];
  }
  if (role === "type" && !named) return [declaring("enum", `enum ${name}: u8 {\n}`)];
  if (named?.path.length === 1) {
    const struct = declaring("struct", `struct ${name}${parameterLists(named)} {\n}`);
    return named.args || named.typeArgs.length > 0 ? [struct] : [struct, declaring("enum", `enum ${name}: u8 {\n}`)];
  }
  const isConstant = /^[A-Z][A-Z\d_]*$/.test(name) && ["value", "count", "pattern"].includes(role);
  return isConstant ? [declaring("constant", `const ${name} = 0`)] : [];
}

/** A parameter is named after its argument, where that has a name. */
function parameterLists({ typeArgs, args = [] }: syntax.TypeOf<"named">): string {
  const params = new Set<string>();
  for (const [i, { label, value }] of args.entries()) {
    const name =
      label?.text ??
      (value.kind === "name" ? value.name.replace("$", "") : value.kind === "member" ? value.name.text : "");
    params.add(name && !params.has(name) ? name : `value${i + 1}`);
  }
  const types = typeArgs.map((_, i) => (typeArgs.length === 1 ? "T" : `T${i + 1}`));
  return (types.length > 0 ? `<${types.join(", ")}>` : "") + (params.size > 0 ? `(${[...params].join(", ")})` : "");
}

/** After the declaration that has the name. The root's members stay together, so for them it is the end of the file. */
function endOfTopItem({ tree, source: { text } }: File, site: Site): number {
  const around = tree.declarations.find(({ start, end }) => start <= site.start && site.end <= end);
  const end = around && lineEnd(text, around.end);
  const endsItsLine = around && /^\s*,?\s*(\/\/.*)?$/.test(text.slice(around.end, end));
  return endsItsLine && end ? end : text.trimEnd().length;
}

/** Before the first thing in the file that is not its description, `files` or `magic`, and above that one's comments. */
function startOfImports({ tree, tokens, source: { text } }: File): number {
  const first = [...tree.declarations, ...tree.members].reduce(
    (least, { start }) => Math.min(least, start),
    text.length,
  );
  const before = tokens.findLast(({ end }) => end <= first);
  const from = before ? Math.min(lineEnd(text, before.end), lineStart(text, first)) : 0;
  return from + (/^(?:[\r\n]|\/\/!.*)*/.exec(text.slice(from, first))?.[0].length ?? 0);
}
