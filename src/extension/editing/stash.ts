import { mkdir, open } from "node:fs/promises";
import { sizeOf, type Piece } from "../../bytes/pieces";
import { readPieces, writePieces } from "./piece-io";
import { removeQuietly, temporaryPath } from "./temporary-files";

const MEMORY_LIMIT = 16 * 2 ** 20;

/** Keeps copies of bytes whose file is about to go, for as long as a document is open. */
export class Stash {
  private readonly paths: string[] = [];

  constructor(
    private readonly folder: string,
    private readonly memoryLimit = MEMORY_LIMIT,
  ) {}

  /** Gives a copy for each piece. */
  async keep(pieces: Piece[]): Promise<Map<Piece, Piece>> {
    const source = sizeOf(pieces) <= this.memoryLimit ? await readPieces(pieces) : await this.write(pieces);
    let end = 0;
    return new Map(
      pieces.map((piece) => [piece, { source, offset: (end += piece.length) - piece.length, length: piece.length }]),
    );
  }

  async clear(): Promise<void> {
    await Promise.all(this.paths.splice(0).map(removeQuietly));
  }

  private async write(pieces: Piece[]): Promise<string> {
    await mkdir(this.folder, { recursive: true });
    const path = await temporaryPath(this.folder);
    const file = await open(path, "wx", 0o600);
    try {
      await writePieces(file, pieces).finally(() => file.close());
    } catch (error) {
      await removeQuietly(path);
      throw error;
    }
    this.paths.push(path);
    return path;
  }
}
