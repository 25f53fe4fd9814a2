import { basename, dirname, resolve } from "node:path";
import { NOTATIONS } from "../importers";
import type { Importer } from "../importers/importer";
import { MAX_SOURCE_BYTES, sourceText } from "../importers/source-text";
import { readIfFile } from "../project/named-file";

/* eslint-disable @typescript-eslint/no-require-imports -- only this loads on demand with no promise to wait for. */
const IMPORTERS: Record<ImportLayoutOptions["from"], () => Importer> = {
  kaitai: () => (require("../importers/kaitai") as typeof import("../importers/kaitai")).importKaitai,
  c: () => (require("../importers/c") as typeof import("../importers/c")).importHeader,
  copybook: () => (require("../importers/copybook") as typeof import("../importers/copybook")).importCopybook,
  josc: () => (require("../importers/josc") as typeof import("../importers/josc")).importJosc,
};
/* eslint-enable @typescript-eslint/no-require-imports */

export interface ImportLayoutOptions {
  from: "kaitai" | "c" | "copybook" | "josc";
  /** Where the source is. The files that it names are found from there; without it, none is read. */
  path?: string;
  /** For a C header, as the options of `bitfmt import`. */
  abi?: string;
  type?: string;
  /** For a copybook, as the options of `bitfmt import`. */
  encoding?: string;
  rdw?: boolean;
  ieee?: boolean;
  /** Told of what is imported, but may not be what was meant. `file` is as in an `ImportError`. */
  warn?(line: number, message: string, file?: string): void;
}

/** The text of a layout, for `compile`. What cannot be imported throws an `ImportError`, which has its `line`. */
export function importLayout(source: string, { from, path, ...options }: ImportLayoutOptions): string {
  const notation = NOTATIONS.find(({ name }) => name === from);
  if (!notation) throw new TypeError(`'from' is one of: ${Object.keys(IMPORTERS).join(", ")}.`);
  const read = (file: string): string | undefined => {
    const bytes = path === undefined ? undefined : readIfFile(resolve(dirname(path), file), MAX_SOURCE_BYTES);
    return bytes && sourceText(notation, bytes, file);
  };
  return IMPORTERS[from]()(source.replace(/^\ufeff/, ""), { name: basename(path ?? "(text)"), read, ...options });
}
