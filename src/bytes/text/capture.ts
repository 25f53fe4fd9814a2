// A file that holds bytes as text. Its name or the user says that it does; its content never does.
import { concatBytes } from "../../codecs/byte-arrays";
import { printable } from "../../codecs/text";
import { decodeTextFile, splitLines, withoutColours } from "../../codecs/text-file";
import { TRANSFORMS } from "../../codecs/transforms";
import { readHex } from "./hex";
import { CaptureError, plainImage, type Image } from "./image";
import { INTEL_RECORD, readIntelHex, readSRecords, S_RECORD } from "./records";
import { blank, errorAt } from "./source-text";
import type { TextForm } from "./text-forms";

const MAX_CAPTURE_BYTES = 128 * 2 ** 20;

export function refuseOversizedCapture(size: number): void {
  if (size > MAX_CAPTURE_BYTES) throw new CaptureError(`as text it may be ${MAX_CAPTURE_BYTES / 2 ** 20} MiB at most`);
}

/** Throws a `CaptureError`. */
export function readCapture(file: Uint8Array, form: TextForm): Image {
  // Old programmers pad their files with zeros, and DOS ends them with Ctrl+Z.
  const text = withoutColours(decodeTextFile(file).text);
  // eslint-disable-next-line no-control-regex
  const lines = splitLines(text.replace(/[\x00\x1a]+\s*$/, "").replaceAll("\u00a0", " "));
  // eslint-disable-next-line no-control-regex
  if (lines.some((line) => /[\x00-\x08]/.test(line))) throw new CaptureError("it is a binary file");
  if (form === "base64") return readBase64(lines.join("\n"));
  // All three kinds are saved as .hex, and a record cannot be taken for anything else.
  const startsWith = (record: RegExp): boolean =>
    form === "hex" && lines.slice(0, 50).some((line) => record.test(line));
  if (form === "ihex" || startsWith(INTEL_RECORD)) return readIntelHex(lines);
  if (form === "srec" || startsWith(S_RECORD)) return readSRecords(lines);
  return readHex(lines);
}

/** Either alphabet, bare, in PEM's armour or in a data URL. */
function readBase64(source: string): Image {
  const text = source.replace(/^-----(?:BEGIN|END) .*-----\s*$|^\s*data:[^,\n]*;base64,/gm, blank);
  const stray = /[^\w\s+/=-]/u.exec(text);
  if (stray) throw errorAt(text, stray.index, `'${printable(stray[0])}' is not a Base64 digit`);
  // Padding ends a run, and another may follow.
  const runs = Array.from(text.matchAll(/[^=]+/g), ({ 0: run, index }) => {
    const digits = new TextEncoder().encode(run);
    const input = { bits: 8 * digits.length, read: () => digits };
    const { output, error } = TRANSFORMS.base64.apply(input, new Uint8Array(), { lsb: false, bounded: true });
    if (error) throw errorAt(text, index + run.trimEnd().length - 1, error);
    return output.read(0, output.bits / 8);
  });
  return plainImage("Base64", concatBytes(runs));
}
