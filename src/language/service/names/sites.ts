// Records declarations, and the names that refer to them.
import type { Name } from "../../syntax/tree";
import { isDefinition, once, union } from "./model";
import type { Declaration, Definition, Place, Role, Shapes, Site, Table } from "./model";

export function addSite(place: Place, role: Role, name: Name, tables: () => Table[], details?: Partial<Site>): Site {
  const { text, start, end } = name;
  const meanings = once(() => {
    if (role === "member") return [...new Set(tables().flatMap((table) => table.get(text) ?? []))];
    for (const table of tables()) {
      const meaning = table.get(text);
      if (meaning) return [meaning];
    }
    return [];
  });
  const site = { text, start, end, role, place, tables, meanings, ...details };
  place.file.sites.push(site);
  return site;
}

/** A name that the table has already gets one more declaration. */
export function declare(
  place: Place,
  table: Map<string, Definition>,
  kind: Definition["kind"],
  declaration: Declaration & { name: Name },
): Definition {
  const { name } = declaration;
  const sources: Shapes[] = [];
  const { file, owner } = place;
  const fresh = {
    kind,
    name: name.text,
    file,
    owner,
    declarations: [],
    sources,
    shapes: once(union(sources)),
    uses: [],
  };
  // Each `_` is a field of its own, which nothing can name.
  const isUnnamed = name.text === "_" && (kind === "field" || kind === "bits");
  const own = isUnnamed ? new Map<string, Definition>() : table;
  const definition: Definition = own.get(name.text) ?? fresh;
  own.set(name.text, definition);
  definition.declarations.push(declaration);
  addSite(place, "declaration", name, () => [own]);
  return definition;
}

export const definitionsOf = (site: Site | undefined): Definition[] => site?.meanings().filter(isDefinition) ?? [];

/** A table that finds all that this one has, but offers only some. */
export function offering(table: Map<string, Definition>, offers: (definition: Definition) => boolean): Table {
  return { get: (name) => table.get(name), values: () => [...table.values()].filter(offers) };
}

export const unoffered = (table: Table): Table => ({ get: (name) => table.get(name), values: () => [] });
