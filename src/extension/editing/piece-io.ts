// Reading and writing pieces, a chunk at a time.
import { open, type FileHandle } from "node:fs/promises";
import { bytesOf, sizeOf, slicePieces, type Piece } from "../../bytes/pieces";

const CHUNK_BYTES = 4 * 2 ** 20;
/** A block of zeros this long is left as a hole. */
const ZEROS = Buffer.alloc(65536);

/** Told how many bytes have been written. It throws to stop the writing. */
export type OnProgress = (written: number) => void;

/** The result owns its whole buffer. It is shorter than `length` only where the content ends. */
export async function readPieces(pieces: readonly Piece[], offset = 0, length = Infinity): Promise<Uint8Array> {
  const wanted = slicePieces(pieces, offset, offset + length);
  const bytes = new Uint8Array(sizeOf(wanted));
  await eachChunk(wanted, (chunk, position) => bytes.set(chunk, position));
  return bytes;
}

/** Fills an empty file. Long runs of zeros are skipped, so a sparse file stays sparse. */
export async function writePieces(file: FileHandle, pieces: readonly Piece[], onProgress?: OnProgress): Promise<void> {
  await eachChunk(pieces, async (chunk, position) => {
    let start = 0;
    for (let block = 0; block + ZEROS.length <= chunk.length; block += ZEROS.length) {
      if (!ZEROS.equals(chunk.subarray(block, block + ZEROS.length))) continue;
      await writeFully(file, chunk.subarray(start, block), position + start);
      start = block + ZEROS.length;
    }
    await writeFully(file, chunk.subarray(start), position + start);
    onProgress?.(position + chunk.length);
  });
  await file.truncate(sizeOf(pieces));
}

/** A disk that is nearly full takes part of a write, and refuses only the next. */
async function writeFully(file: FileHandle, bytes: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < bytes.length;)
    done += (await file.write(bytes, done, bytes.length - done, position + done)).bytesWritten;
}

/** Passes over pieces of zeros. A chunk is valid only during its call. */
async function eachChunk(
  pieces: readonly Piece[],
  take: (chunk: Uint8Array, position: number) => void | Promise<void>,
): Promise<void> {
  // Opened for each call: a handle that was kept would go on reading a file that has been replaced.
  const files = new Map<string, FileHandle>();
  let buffer: Uint8Array | undefined;
  let position = 0;
  try {
    for (const piece of pieces) {
      const { source, offset, length } = piece;
      const held = bytesOf(piece);
      if (held) await take(held, position);
      if (typeof source === "string") {
        const file = files.get(source) ?? (await open(source));
        files.set(source, file);
        buffer ??= new Uint8Array(Math.min(CHUNK_BYTES, sizeOf(pieces)));
        for (let done = 0; done < length;) {
          const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, length - done), offset + done);
          if (bytesRead === 0) throw new Error(`${source} became shorter while it was being read.`);
          await take(buffer.subarray(0, bytesRead), position + done);
          done += bytesRead;
        }
      }
      position += length;
    }
  } finally {
    for (const file of files.values()) await file.close();
  }
}
