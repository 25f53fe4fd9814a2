import picomatch from "picomatch/posix";
import { compareBytes } from "../codecs/byte-arrays";
import { LAYOUT_EXTENSION, listBundledLayouts } from "./bundled-layouts";
import { outlineLayout, type LayoutOutline } from "./layout-outline";

export interface LayoutSearch {
  /** The data file's name, without its folder. */
  name: string;
  /** The data file's folder, then each one above it within the workspace. */
  folders: string[];
  /** The names of the files in a folder. */
  list(folder: string): Promise<string[]>;
  join(folder: string, name: string): string;
  read(id: string): Promise<string | undefined>;
  /** May give fewer bytes at the end of the file. */
  readData(offset: number, length: number): Promise<Uint8Array>;
}

export type FoundLayout = { id: string } | { bundled: string };

interface Candidate extends LayoutOutline {
  id: string;
}

/** The order is the one that docs/language.md gives. Letter case plays no part in any name. */
export async function findLayout(search: LayoutSearch): Promise<FoundLayout | undefined> {
  const [own] = search.folders;
  const beside = own === undefined ? [] : await layoutNames(search, own);
  for (const stem of [search.name.replace(/(?<=.)\.[^.]*$/, ""), search.name]) {
    const wanted = stem + LAYOUT_EXTENSION;
    const name =
      beside.find((file) => file === wanted) ?? beside.find((file) => file.toLowerCase() === wanted.toLowerCase());
    if (name && name !== search.name) return { id: search.join(own, name) };
  }

  let neighbours: Candidate[] = [];
  let relative = search.name;
  for (const folder of search.folders) {
    const candidates = await readCandidates(
      search,
      folder,
      folder === own ? beside : await layoutNames(search, folder),
    );
    if (folder === own) neighbours = candidates;
    const named = candidates.filter(({ files }) => matchesName(files, relative));
    if (named.length > 0) return { id: ((await firstWithMagic(search, named)) ?? named[0]).id };
    relative = `${lastSegment(folder)}/${relative}`;
  }

  const bundled = listBundledLayouts();
  const named = bundled.filter(({ files }) => matchesName(files, search.name));
  const agreed = (await firstWithMagic(search, named)) ?? named.find(({ magics }) => magics.length === 0);
  if (agreed) return { bundled: agreed.name };
  const usable = neighbours.length === 1 ? neighbours : neighbours.filter(({ isLibrary }) => !isLibrary);
  if (usable.length === 1 && usable[0].files.length === 0) return { id: usable[0].id };
  // One byte says too little about a file whose name does not agree.
  const telling = bundled.map((layout) => ({
    ...layout,
    magics: layout.magics.filter(({ bytes }) => bytes.length > 1),
  }));
  const sniffed = await firstWithMagic(search, telling);
  return sniffed && { bundled: sniffed.name };
}

async function layoutNames(search: LayoutSearch, folder: string): Promise<string[]> {
  const names = await search.list(folder).catch(() => []);
  return names.filter((name) => name.toLowerCase().endsWith(LAYOUT_EXTENSION)).sort();
}

async function readCandidates(search: LayoutSearch, folder: string, names: string[]): Promise<Candidate[]> {
  const ids = names.map((name) => search.join(folder, name));
  const texts = await Promise.all(ids.map((id) => search.read(id).catch(() => undefined)));
  return texts.flatMap((text, i) => (text === undefined ? [] : [{ id: ids[i], ...outlineLayout(text) }]));
}

/** A pattern with a slash is matched against the path from the layout's folder, any other against the name. */
function matchesName(patterns: string[], relative: string): boolean {
  return patterns.some((pattern) => {
    const subject = pattern.includes("/") ? relative : relative.slice(relative.lastIndexOf("/") + 1);
    const extension = /^\*(\.\w+)$/.exec(pattern)?.[1];
    if (extension) return subject.toLowerCase().endsWith(extension.toLowerCase());
    return pattern !== "" && picomatch.isMatch(subject, pattern, { nocase: true, dot: true });
  });
}

async function firstWithMagic<Layout extends LayoutOutline>(
  search: LayoutSearch,
  layouts: Layout[],
): Promise<Layout | undefined> {
  for (const layout of layouts) {
    for (const { bytes, offset } of layout.magics) {
      if (compareBytes(await search.readData(offset, bytes.length), bytes) === 0) return layout;
    }
  }
  return undefined;
}

/** A folder is a path or a URI. */
function lastSegment(folder: string): string {
  const segment = folder.replace(/[\\/]+$/, "").replace(/^.*[\\/]/, "");
  return /^[a-z][\w+.-]+:/i.test(folder) ? decodeURIComponent(segment) : segment;
}
