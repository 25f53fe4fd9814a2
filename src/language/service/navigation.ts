import type { Definition, Location, Site } from "./names/model";
import { definitionsOf } from "./names/sites";
import type { Project } from "./resolved-project";
import { findSite } from "./repair";

export interface Reference extends Location {
  isDeclaration: boolean;
}

/** Several, where branches each declare a name or the data decides which struct has it. */
export function definition(project: Project, offset: number): Location[] {
  const site = findSite(project, offset)?.site;
  return definitionsOf(site).flatMap(({ file, declarations, imported }): Location[] => {
    const isOnImport = site?.role === "importPath" || site?.role === "declaration";
    if (isOnImport && imported) return [{ source: imported.source, start: 0, end: 0 }];
    return declarations.map(({ name: { start, end } }) => ({ source: file.source, start, end }));
  });
}

export function references(project: Project, offset: number): Reference[] {
  const wanted = definitionsOf(project.siteAt(offset));
  return sitesOf(project, wanted).map(({ place, start, end, role }) => {
    return { source: place.file.source, start, end, isDeclaration: role === "declaration" };
  });
}

/** The names that may mean one of these, which all have the same name, in the order of the text. */
export function sitesOf(project: Project, wanted: Definition[]): Site[] {
  const refers = (site: Site): boolean =>
    site.text === wanted[0]?.name &&
    site.role !== "importPath" &&
    definitionsOf(site).some((each) => wanted.includes(each));
  return [...project.files.values()].flatMap(({ sites }) => sites.filter(refers).sort((a, b) => a.start - b.start));
}
