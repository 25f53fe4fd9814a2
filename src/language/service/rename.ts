import { printable } from "../../codecs/text";
import { isBuiltinType } from "../check/builtin-types";
import type { SourceFile } from "../diagnostics";
import { applyEdits } from "../format/edits";
import { tokenize } from "../syntax/lexer";
import { isDefinition, type Definition, type Location, type Site } from "./names/model";
import { definitionsOf } from "./names/sites";
import { sitesOf } from "./navigation";
import type { Project } from "./resolved-project";

/** Why something cannot be renamed. The message is for the user. */
export class RenameError extends Error {}

export type IsReadOnly = (id: string) => boolean;

const RESERVED = ["_", "true", "false", "null"];

const nameOf = ({ id }: SourceFile): string => id.slice(id.search(/[^/\\]*$/));

/** The name at the cursor, if it can be renamed. */
export function prepareRename(project: Project, offset: number, isReadOnly: IsReadOnly): Site {
  const site = project.siteAt(offset);
  const [meaning] = site?.meanings() ?? [];
  if (!site || !meaning || site.role === "importPath" || site.text === "_")
    throw new RenameError("There is no declared name here.");
  if (!isDefinition(meaning)) throw new RenameError(`'${site.text}' is part of the language.`);
  if (definitionsOf(site).some(({ file }) => isReadOnly(file.source.id)))
    throw new RenameError(`'${printable(site.text)}' belongs to a bundled layout, which cannot be changed.`);
  return site;
}

/** The ranges to replace. It refuses a name that would change what any other name means. */
export function rename(project: Project, offset: number, name: string, isReadOnly: IsReadOnly): Location[] {
  const site = prepareRename(project, offset, isReadOnly);
  const sites = linkedSites(project, definitionsOf(site));
  checkName(name, definitionsOf(site)[0]);
  for (const { source, tree } of project.files.values()) {
    if (!tree.unread.some((part) => tokenize(part).tokens.some(({ text }) => text === site.text))) continue;
    throw new RenameError(`'${site.text}' is on a line of ${nameOf(source)} that has a syntax error. Mend that first.`);
  }
  const locations = sites.map(({ place, start, end }) => ({ source: place.file.source, start, end }));
  const fixed = locations.find(({ source }) => isReadOnly(source.id));
  if (fixed)
    throw new RenameError(`'${site.text}' is named in the bundled ${nameOf(fixed.source)}, which cannot be changed.`);

  const texts = [...new Set(locations.map(({ source }) => source))].map((source) => {
    const edits = locations.filter((each) => each.source === source).map((each) => ({ ...each, text: name }));
    return [source.id, applyEdits(source.text, edits)];
  });
  const clash = firstChange(project, project.with(Object.fromEntries(texts)));
  if (!clash) return locations;
  const { source } = clash.place.file;
  throw new RenameError(
    `'${name}' already has a meaning on line ${source.position(clash.start).line} of ${nameOf(source)}.`,
  );
}

function checkName(name: string, { kind }: Definition): void {
  const [token] = tokenize(name).tokens;
  if (token.kind !== "name" || token.text !== name || name.startsWith("$"))
    throw new RenameError(`'${printable(name)}' is not a name. Use letters, digits and '_', and start with a letter.`);
  const namesType = ["struct", "enum", "alias", "import", "typeParameter"].includes(kind);
  if (RESERVED.includes(name) || (namesType && isBuiltinType(name)))
    throw new RenameError(`'${name}' is part of the language.`);
}

/** Where `body.id` may mean the `id` of either of two structs, both must change with it. */
function linkedSites(project: Project, definitions: Definition[]): Site[] {
  const sites = sitesOf(project, definitions);
  const linked = [...new Set(sites.flatMap(definitionsOf))];
  return linked.length > definitions.length ? linkedSites(project, linked) : sites;
}

/** The first name that means something else afterwards. One that meant nothing may well be what the rename mends. */
function firstChange(before: Project, after: Project): Site | undefined {
  const [old, renewed] = [before, after].map(({ files }) => [...files.values()].flatMap(({ sites }) => sites));
  const [was, is] = [old, renewed].map((sites) => {
    const numbers = new Map<unknown, number>();
    for (const [i, site] of sites.entries())
      if (site.role === "declaration" && !numbers.has(site.meanings()[0])) numbers.set(site.meanings()[0], i);
    return sites.map((site) =>
      site
        .meanings()
        .map((meaning) => numbers.get(meaning) ?? meaning.name)
        .join(),
    );
  });
  return old.find((_, i) => was[i] !== "" && was[i] !== is[i]);
}
