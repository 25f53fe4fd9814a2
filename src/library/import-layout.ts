import { importCopybook } from "../importers/copybook";
import { importJosc } from "../importers/josc";

const IMPORTERS = { copybook: importCopybook, josc: importJosc };

export interface ImportLayoutOptions {
  from: "copybook" | "josc";
  /** For a copybook, as the options of `bitfmt import`. */
  encoding?: string;
  rdw?: boolean;
  ieee?: boolean;
}

/** The text of a layout, for `compile`. What cannot be imported throws an `ImportError`, which has its `line`. */
export function importLayout(source: string, { from, ...options }: ImportLayoutOptions): string {
  if (!Object.hasOwn(IMPORTERS, from)) throw new TypeError(`'from' is one of: ${Object.keys(IMPORTERS).join(", ")}.`);
  return IMPORTERS[from](source.replace(/^\ufeff/, ""), { name: "(text)", ...options });
}
