import { printable } from "../codecs/text";
import { checkLayout, type CheckedLayout } from "../language/check";
import { closest, didYouMean } from "../language/suggest";
import { bundledLayoutNames, LAYOUT_EXTENSION } from "./bundled-layouts";
import { outlineLayout } from "./layout-outline";

/** A layout with all that it imports, as plain data that can go to another thread. */
export interface LayoutBundle {
  entry: string;
  /** By id. `imports` gives the id of each path as written, even of one that could not be read. */
  sources: Record<string, { text: string; imports: Record<string, string> }>;
}

export interface LayoutFiles {
  read(id: string): Promise<string | undefined>;
  resolve(from: string, relative: string): string;
  bundled(name: string): string | undefined;
}

const isLayoutPath = (path: string): boolean => path.toLowerCase().endsWith(LAYOUT_EXTENSION);
const isBundledName = (path: string): boolean => /^[\w-]+$/.test(path);

/** An import reaches a bundled layout or a file that is named as one, and nothing else. */
export function resolveImport(path: string, from: string, files: Omit<LayoutFiles, "read">): string | undefined {
  if (isBundledName(path)) return files.bundled(path);
  return isLayoutPath(path) ? files.resolve(from, path.replaceAll("\\", "/")) : undefined;
}

export function explainFailedImport(path: string, reason = "there is no such file"): string {
  const shown = printable(path);
  if (isBundledName(path)) {
    const hint =
      didYouMean(closest(path, bundledLayoutNames())) || ` For a file, write "./${shown}${LAYOUT_EXTENSION}".`;
    return `There is no bundled layout '${shown}'.${hint}`;
  }
  return isLayoutPath(path)
    ? `Cannot import '${shown}': ${reason}.`
    : `Only ${LAYOUT_EXTENSION} files can be imported.`;
}

export async function loadBundle(entry: string, files: LayoutFiles): Promise<LayoutBundle> {
  const sources: LayoutBundle["sources"] = {};
  const wanted = new Set([entry]);
  for (const id of wanted) {
    const text = await (id === entry ? files.read(id) : files.read(id).catch(() => undefined));
    if (text === undefined) {
      if (id === entry) throw new Error("there is no such file");
      continue;
    }
    const imports = outlineLayout(text).imports.flatMap((path): [string, string][] => {
      const resolved = resolveImport(path, id, files);
      return resolved === undefined ? [] : [[path, resolved]];
    });
    sources[id] = { text, imports: Object.fromEntries(imports) };
    for (const [, imported] of imports) wanted.add(imported);
  }
  return { entry, sources };
}

export function checkBundle({ entry, sources }: LayoutBundle): CheckedLayout {
  return checkLayout(
    { id: entry, text: sources[entry].text },
    {
      load(path, from) {
        const id = sources[from].imports[path];
        if (Object.hasOwn(sources, id)) return { id, text: sources[id].text };
        return { error: explainFailedImport(path, "it is missing, or is not text") };
      },
    },
  );
}
