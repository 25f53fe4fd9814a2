// A file with all that it imports, and what the names of types and enums in them refer to.
import { closest, didYouMean } from "../../language/suggest";
import { pathFrom, type ImportOptions } from "../importer";
import { readFile } from "./read-file";
import type { EnumSpec, FileSpec, Named, TypeSpec } from "./spec";
import { quoted, refuseAt } from "./yaml";

/** How far above a file the root of its collection may be. */
const MAX_LEVELS_UP = 4;

export class Library {
  readonly main: FileSpec;
  /** By id, the main file first. */
  readonly files = new Map<string, FileSpec>();

  constructor(text: string, { name, read }: ImportOptions) {
    this.main = readFile(text);
    this.files.set(this.main.top.id, this.main);
    const loaded = new Set([name]);
    for (const { imports } of this.files.values()) {
      for (const wanted of imports) {
        const paths = candidatePaths(wanted.file, wanted.name);
        const found = firstFile(paths, (path) => (loaded.has(path) ? "" : read?.(path)));
        if (!found) {
          const where = wanted.name.startsWith("/")
            ? "in this file's folder, or in one above it"
            : "from this file's folder";
          refuseAt(wanted, `Cannot find ${quoted(`${wanted.name}.ksy`)} ${where}.`);
        }
        if (loaded.has(found.path)) continue;
        loaded.add(found.path);
        const file = readFile(found.text, found.path);
        // Kaitai knows a file by its id, and a ring of imports may come back by another path.
        if (!this.files.has(file.top.id)) this.files.set(file.top.id, file);
      }
    }
  }

  /** Looks in the type itself, then in those around it, then among the files. */
  private candidates(from: TypeSpec, [first, ...rest]: string[]): TypeSpec[] {
    const starts: (TypeSpec | undefined)[] = [];
    for (let type: TypeSpec | undefined = from; type; type = type.outer)
      starts.push(type.types.get(first), type.id === first ? type : undefined);
    return [...starts, this.files.get(first)?.top].flatMap(
      (start) => rest.reduce((type, name) => type?.types.get(name), start) ?? [],
    );
  }

  type(from: TypeSpec, named: Named): TypeSpec {
    const [type] = this.candidates(from, named.path);
    if (type) return type;
    const name = named.path.join("::");
    const meant = closest(name, [
      ...surroundings(from).flatMap(({ types }) => [...types.keys()]),
      ...this.files.keys(),
    ]);
    const hint = didYouMean(meant) || " A type that is code outside a .ksy file cannot be imported.";
    return refuseAt(named, `There is no type ${quoted(name)}.${hint}`);
  }

  enum(from: TypeSpec, named: Named): EnumSpec {
    const { path } = named;
    const holders = path.length > 1 ? this.candidates(from, path.slice(0, -1)) : surroundings(from);
    const [found] = holders.flatMap(({ enums }) => enums.get(path[path.length - 1]) ?? []);
    if (found) return found;
    const name = path.join("::");
    const known = holders.flatMap(({ enums }) => [...enums.keys()]);
    return refuseAt(named, `There is no enum ${quoted(name)}.${didYouMean(closest(name, known))}`);
  }
}

const surroundings = (type: TypeSpec): TypeSpec[] => [type, ...(type.outer ? surroundings(type.outer) : [])];

/** `/common/name` counts from the root of a collection, such as Kaitai's gallery. Failing that, the file may lie beside. */
function candidatePaths(from: string | undefined, name: string): string[] {
  const file = `${name}.ksy`;
  if (!file.startsWith("/")) return [pathFrom(from, file)];
  const upwards = Array.from(
    { length: MAX_LEVELS_UP + 1 },
    (_, levels) => "../".repeat(levels) + file.replace(/^\/+/, ""),
  );
  return [...upwards, file.replace(/^.*\//s, "")].map((path) => pathFrom(from, path));
}

function firstFile(
  paths: string[],
  read: (path: string) => string | undefined,
): { path: string; text: string } | undefined {
  for (const path of paths) {
    const text = read(path);
    if (text !== undefined) return { path, text };
  }
  return undefined;
}
