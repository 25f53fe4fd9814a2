// What every importer takes and gives. Each turns another notation into the text of a layout.

export interface ImportOptions {
  /** The file's name, for the layout's description. */
  name: string;
  /** For records: the encoding of their text. */
  encoding?: string;
  /** For records: each follows a record descriptor word. */
  rdw?: boolean;
  /** For records: floats are IEEE 754, not IBM's hexadecimal ones. */
  ieee?: boolean;
  /** For C: the target whose sizes, padding and byte order apply. */
  abi?: string;
  /** For C: the struct that the data is an array of. */
  type?: string;
  /**
   * The text of another file, or undefined if there is none. `path` is from the source's folder: see `pathFrom`.
   * An importer may be run again once the files that it asked for are at hand, so it keeps no state between runs.
   */
  read?(path: string): string | undefined;
  /** Told of what is imported, but may not be what was meant. `file` is as in an ImportError. */
  warn?(line: number, message: string, file?: string): void;
}

export type Importer = (text: string, options: ImportOptions) => string;

/** The source is wrong, or has something that the importer does not support. */
export class ImportError extends Error {
  override readonly name = "ImportError";

  constructor(
    /** From 1. */
    readonly line: number,
    message: string,
    /** Absent for the source itself. For a file that it names, the path from the source's folder. */
    readonly file?: string,
  ) {
    super(message);
  }
}

export function refuse(line: number, message: string, file?: string): never {
  throw new ImportError(line, message, file);
}

/** The path, for `read`, of what `file` calls `named`. `file` is such a path too, or absent for the source. */
export function pathFrom(file: string | undefined, named: string): string {
  const written = named.replaceAll("\\", "/");
  const path = written.startsWith("/") ? written : (file ?? "").replace(/[^/]*$/, "") + written;
  const steps: string[] = [];
  for (const step of path.split("/")) {
    if (step === ".." && steps.length > 0 && steps.at(-1) !== "..") steps.pop();
    else if (step !== "." && step !== "") steps.push(step);
  }
  return (path.startsWith("/") ? "/" : "") + steps.join("/");
}
