// The notations that can be imported. An importer is loaded only when it is used.
import { ImportError, refuse, type Importer, type ImportOptions } from "./importer";
import { sourceText } from "./source-text";

export { ImportError, type ImportOptions } from "./importer";
export { MAX_SOURCE_BYTES } from "./source-text";

export interface Notation {
  /** As `--from` takes it. */
  name: string;
  title: string;
  extensions: string[];
  options: Exclude<keyof ImportOptions, "name" | "read" | "warn">[];
  /** Its names are ASCII, so a file in a legacy code page can differ only in its comments. */
  isAscii?: boolean;
  load(): Promise<Importer>;
  loadTypes?(): Promise<(text: string, options: ImportOptions) => string[]>;
}

export const NOTATIONS: Notation[] = [
  {
    name: "kaitai",
    title: "Kaitai Struct file",
    extensions: [".ksy"],
    options: [],
    load: async () => (await import("./kaitai")).importKaitai,
  },
  {
    name: "c",
    title: "C header",
    extensions: [".h", ".c"],
    options: ["abi", "type"],
    isAscii: true,
    load: async () => (await import("./c")).importHeader,
    loadTypes: async () => (await import("./c")).listRecords,
  },
  {
    name: "copybook",
    title: "COBOL copybook",
    extensions: [".cpy", ".cob", ".cbl", ".copy", ".cobol"],
    options: ["encoding", "rdw", "ieee"],
    isAscii: true,
    load: async () => (await import("./copybook")).importCopybook,
  },
  {
    name: "josc",
    title: "joscompress schema",
    extensions: [".json"],
    options: [],
    load: async () => (await import("./josc")).importJosc,
  },
];

export function notationOfFile(name: string): Notation | undefined {
  return NOTATIONS.find(({ extensions }) => extensions.some((extension) => name.toLowerCase().endsWith(extension)));
}

/** The bytes of a file that the source names, by its path from the source's folder. Undefined if there is none. */
export type FileLoader = (path: string) => Promise<Uint8Array | undefined> | Uint8Array | undefined;

export interface Source {
  notation: Notation;
  bytes: Uint8Array;
  load: FileLoader;
}

/** Throws an ImportError. */
export async function importLayout(source: Source, options: ImportOptions): Promise<string> {
  return runWithFiles(await source.notation.load(), source, options);
}

/** What the option `type` may be, the default first. Throws an ImportError. */
export async function listTypes(source: Source, options: ImportOptions): Promise<string[]> {
  return source.notation.loadTypes ? runWithFiles(await source.notation.loadTypes(), source, options) : [];
}

const MAX_FILES = 2000;

/** Importers do not wait, and a file may be remote. So a run notes the files that it lacks, and is repeated with them. */
async function runWithFiles<Result>(
  run: (text: string, options: ImportOptions) => Result,
  { notation, bytes, load }: Source,
  options: ImportOptions,
): Promise<Result> {
  const text = sourceText(notation, bytes);
  const files = new Map<string, Uint8Array | undefined>();
  for (;;) {
    const lacking = new Set<string>();
    const warnings: [line: number, message: string, file?: string][] = [];
    const read = (path: string): string | undefined => {
      if (!files.has(path)) lacking.add(path);
      const content = files.get(path);
      return content && sourceText(notation, content, path);
    };
    try {
      const result = run(text, { ...options, read, warn: (...warning) => warnings.push(warning) });
      if (lacking.size === 0) return result;
    } catch (error) {
      if (lacking.size === 0 || !(error instanceof ImportError)) throw error;
    } finally {
      if (lacking.size === 0) for (const warning of warnings) options.warn?.(...warning);
    }
    if (files.size + lacking.size > MAX_FILES) refuse(1, "This file leads to too many others.");
    for (const path of lacking) files.set(path, await load(path));
  }
}
