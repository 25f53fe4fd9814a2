// The notations that can be imported. An importer is loaded only when it is used.
import { decodeTextFile } from "../codecs/text-file";
import { refuse, type Importer, type ImportOptions } from "./importer";

export { ImportError, type ImportOptions } from "./importer";

export interface Notation {
  /** As `--from` takes it. */
  name: string;
  title: string;
  extensions: string[];
  options: Exclude<keyof ImportOptions, "name" | "warn">[];
  load(): Promise<Importer>;
}

export const NOTATIONS: Notation[] = [
  {
    name: "copybook",
    title: "COBOL copybook",
    extensions: [".cpy", ".cob", ".cbl", ".copy", ".cobol"],
    options: ["encoding", "rdw", "ieee"],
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

export const MAX_SOURCE_BYTES = 16 * 2 ** 20;

/** Throws an ImportError. */
export async function importLayout(notation: Notation, source: Uint8Array, options: ImportOptions): Promise<string> {
  const { text, isBinary, flaw } = decodeTextFile(source);
  if (isBinary) refuse(1, `This is a binary file, not a ${notation.title}.`);
  // In a legacy code page, letters of comments may be lost. A copybook's names are ASCII, but a schema's need not be.
  if (flaw && notation.name !== "copybook") refuse(Number(/\d+/.exec(flaw)?.[0]), `Save the file as UTF-8: ${flaw}.`);
  return (await notation.load())(text, options);
}
