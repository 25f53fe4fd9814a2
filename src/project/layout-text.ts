import { decodeTextFile } from "../codecs/text-file";

const MAX_LAYOUT_BYTES = 16 * 2 ** 20;

/** A layout's text, however an editor saved it: UTF-8 or UTF-16, with or without a byte order mark. */
export function decodeLayoutText(bytes: Uint8Array): string {
  refuseOversizedLayout(bytes.length);
  const { text, isBinary, flaw } = decodeTextFile(bytes);
  if (isBinary) throw new Error("this is a binary file, not a layout");
  if (flaw) throw new Error(`${flaw}; save the layout as UTF-8`);
  return text;
}

export function refuseOversizedLayout(size: number): void {
  if (size > MAX_LAYOUT_BYTES)
    throw new Error(`this is larger than ${MAX_LAYOUT_BYTES / 2 ** 20} MiB, so it is not a layout`);
}
