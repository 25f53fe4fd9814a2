import type { Range } from "../diagnostics";
import { lineStart } from "../format/edits";
import type { Builtin } from "./builtins/builtin";
import { ATTRIBUTES, CLAUSES, UNITS } from "./builtins/clauses";
import { FUNCTIONS } from "./builtins/functions";
import * as keywords from "./builtins/keywords";
import { isInComment, isText, openBrackets, tokenBefore, wordAt } from "./cursor";
import { asMarkdown, docOf, formOf, headingOf } from "./describe";
import { isDefinition, type Meaning, type Site, type Table } from "./names/model";
import { labelsOf, parametersOf } from "./names/walk-expressions";
import type { Project } from "./resolved-project";
import { MARKER, repair } from "./repair";
import { callAround } from "./signature-help";

export interface Completion extends Range {
  label: string;
  kind: Meaning["kind"] | "snippet" | "file";
  /** A line of the language. */
  detail?: string;
  /** Markdown. */
  doc: string;
  /** In the snippet syntax of VS Code and TextMate. It replaces the range. */
  snippet: string;
}

/** A layout that could be imported. */
export interface Importable {
  /** As an import writes it. */
  path: string;
  description: string;
}

type Offer = Omit<Completion, "start" | "end">;

const escapeSnippet = (text: string): string => text.replace(/[$}\\]/g, "\\$&");

/** The likeliest come first. */
export function complete(project: Project, offset: number, importable: Importable[]): Completion[] {
  const { entry } = project;
  const { token, ...word } = wordAt(entry, offset);
  if (isInComment(entry, offset) || (token && token.kind !== "name" && !isText(token))) return [];
  const quoted = isText(token);
  // Text with no closing quote runs on to the end of the line, where the call's own bracket may be.
  if (token?.kind === "invalid") word.end = offset;
  const before = tokenBefore(entry, word.start);
  const offers = isImportPath(project, offset)
    ? importable.map(({ path, description }) => offerImport(path, description, quoted))
    : offersAt(project, word, quoted);
  const isClosed = quoted && token.kind === "literal";
  const range = quoted ? { start: word.start + 1, end: word.end - Number(isClosed) } : word;
  const hasArguments = entry.source.text[word.end] === "(";
  const seen = new Set<string>();
  return offers.flatMap((offer) => {
    if (seen.has(offer.label) || !seen.add(offer.label)) return [];
    let { snippet } = offer;
    if (quoted) snippet = escapeSnippet(offer.label) + (isClosed ? "" : '"');
    else if (hasArguments) snippet = snippet.replace(/\(.*/, "");
    if (offer.kind === "attribute" && before?.text !== "@") [offer.label, snippet] = [`@${offer.label}`, `@${snippet}`];
    return [{ ...offer, snippet, ...range }];
  });
}

export function isImportPath({ entry }: Project, offset: number): boolean {
  const before = tokenBefore(entry, wordAt(entry, offset).start);
  return before?.text === "import" && before.startsLine && before.start >= lineStart(entry.source.text, offset);
}

function offerImport(path: string, description: string, quoted: boolean): Offer {
  const name = path.replace(/^.*\/|\.bitfmt$/gi, "").replace(/[^\p{L}\p{N}_]|^(?=\d)/gu, "_");
  const snippet = quoted ? "" : `"${escapeSnippet(path)}" as \${1:${name}}`;
  return { label: path, kind: "file", doc: asMarkdown(description), snippet };
}

function offersAt(project: Project, word: Range, quoted: boolean): Offer[] {
  const repaired = repair(project, word);
  const site = repaired?.project.siteAt(word.start);
  if (quoted) return (site?.parameter?.choices?.() ?? []).map(offerOf);
  const before = tokenBefore(project.entry, word.start);
  if (!repaired || !site) {
    const attribute = repair(project, word, `@${MARKER}`)?.project.siteAt(word.start + 1);
    if (attribute) return offersIn(clauseTables(attribute));
    if (before?.text === "}") return offersIn([keywords.ELSE]);
    return repair(project, word, `bits, ${MARKER}`) && before?.text !== ".." ? offersIn([UNITS]) : [];
  }
  if (site.role === "declaration") {
    const startsMember = repaired.tail === ": u8" && site.meanings()[0].kind === "field";
    return startsMember ? memberOffers(site, before?.text === "}") : [];
  }
  const typed = project.entry.source.text.slice(word.start, word.end);
  // An integer of any width may be what is meant, though only some are listed.
  const exact = site
    .tables()
    .flatMap((table) => table.get(typed) ?? [])
    .filter(({ kind }) => kind === "type");
  const tables = [...site.tables(), ...extraTables(site, before?.text)];
  const taken = site.role === "pattern" ? patternsBeside(site) : [];
  return [
    ...(site.parameter?.choices?.() ?? []).map(offerOf),
    ...offersIn(tables).filter(({ label }) => !taken.includes(label)),
    ...exact.map(offerOf),
    ...labelOffers(repaired.project, word.start),
  ];
}

function memberOffers({ place }: Site, followsBlock: boolean): Offer[] {
  const isTop = place.block === place.file.root && openBrackets(place.file, place.memberStart).length === 0;
  const tables = [
    ...(followsBlock ? [keywords.ELSE] : []),
    ...(isTop ? [keywords.TOP_KEYWORDS] : []),
    keywords.MEMBER_KEYWORDS,
  ];
  const snippets = offersIn([keywords.MEMBER_SNIPPETS]).map((offer): Offer => ({ ...offer, kind: "snippet" }));
  return [...offersIn(tables), ...snippets];
}

function clauseTables({ node }: Site): Table[] {
  if (node && "first" in node) return node.as ? [ATTRIBUTES] : [keywords.READING_KEYWORDS, ATTRIBUTES];
  return node?.kind === "decorated" ? [CLAUSES, ATTRIBUTES] : [ATTRIBUTES];
}

/** What may stand there without being a name that is looked up. */
function extraTables({ role, node, parameter }: Site, before: string | undefined): Table[] {
  if (role === "type") return node ? [keywords.TYPE_KEYWORDS] : [];
  if (role === "pattern") return [keywords.WILDCARD];
  const values = [FUNCTIONS, keywords.VALUE_KEYWORDS];
  if (role === "count" && before === "[") return [keywords.REST, keywords.COUNT_KEYWORDS, ...values];
  if (role !== "value" && role !== "count") return [];
  return parameter?.name === "length" && before === "(" ? [keywords.REST, ...values] : values;
}

/** The patterns that the other arms of its switch have. */
function patternsBeside({ place: { file }, start }: Site): string[] {
  const patterns = file.switches.map(({ arms }) => arms.flatMap((arm) => arm.patterns));
  const own = patterns.find((each) => each.some((pattern) => pattern.start === start));
  return own?.map((pattern) => file.source.excerpt(pattern)) ?? [];
}

function labelOffers(project: Project, offset: number): Offer[] {
  const call = callAround(project, offset);
  if (!call || !/^[(,]$/.test(tokenBefore(project.entry, offset)?.text ?? "")) return [];
  const { callee, labels } = call;
  const all: Meaning[] = isDefinition(callee)
    ? parametersOf(callee).filter(
        ({ name }, i) => labels[i] !== undefined || i >= labels.length - 1 || labels.includes(name),
      )
    : [...labelsOf(callee.signatures.flat().filter(({ written }) => written.endsWith(":"))).values()];
  return all
    .filter(({ name }) => !labels.includes(name))
    .map((each) => ({ label: `${each.name}:`, kind: "label", doc: docOf(each), snippet: `${each.name}: ` }));
}

function offersIn(tables: Table[]): Offer[] {
  // An expression cannot name a field whose name needs quotes.
  const isNameable = (meaning: Meaning): boolean =>
    !isDefinition(meaning) || (meaning.name !== MARKER && /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(meaning.name));
  return tables.flatMap((table) => [...table.values()].filter(isNameable).map(offerOf));
}

function offerOf(meaning: Meaning): Offer {
  const { name: label, kind } = meaning;
  const doc = docOf(meaning);
  if (!isDefinition(meaning)) {
    const unlabelled = meaning.signatures.at(0)?.filter(({ written }) => !written.endsWith(":"));
    const detail = unlabelled && formOf(meaning, unlabelled);
    return { label, kind, doc, detail, snippet: snippetOf(meaning) };
  }
  let stops = 0;
  const list = (names: string[], open: string, close: string): string =>
    names.length > 0 ? open + names.map((name) => `\${${++stops}:${name}}`).join(", ") + close : "";
  const params = parametersOf(meaning).map(({ name }) => name);
  const snippet = label + list([...(meaning.typeParams?.keys() ?? [])], "<", ">") + list(params, "(", ")");
  return { label, kind, doc, detail: headingOf(meaning).replaceAll(MARKER, "…"), snippet };
}

function snippetOf(builtin: Builtin): string {
  const [first] = builtin.signatures[0] ?? [];
  if (builtin.snippet || builtin.kind === "choice") return builtin.snippet ?? formOf(builtin);
  if (!first || first.written.endsWith("?")) return escapeSnippet(builtin.name);
  return first.choices ? `${builtin.name}("$1"$2)` : `${builtin.name}($1)`;
}
