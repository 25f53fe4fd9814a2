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
  /** Told of what is imported, but may not be what was meant. */
  warn?(line: number, message: string): void;
}

export type Importer = (text: string, options: ImportOptions) => string;

/** The source is wrong, or has something that the importer does not support. */
export class ImportError extends Error {
  override readonly name = "ImportError";

  constructor(
    /** From 1. */
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

export function refuse(line: number, message: string): never {
  throw new ImportError(line, message);
}
