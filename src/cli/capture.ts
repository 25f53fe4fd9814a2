import type { ByteSource } from "../bytes/byte-source";
import { formOfName, FORMS } from "../bytes/text/text-forms";
import { closest, didYouMean } from "../language/suggest";
import { openInput } from "./input";
import { complain, EXIT, UsageError } from "./terminal";

/** A file's bytes, or those that it holds as text, if `--as` or its extension says that it does. */
export async function openData(path: string, as: string | undefined): Promise<ByteSource> {
  const form = as === undefined ? formOfName(path) : FORMS.find((known) => known === as.toLowerCase());
  if (!form) throw new UsageError(`--as takes one of ${FORMS.join(", ")}.${didYouMean(closest(as ?? "", FORMS))}`);
  const file = openInput(path);
  if (form === "binary") return file;

  const { readCapture, refuseOversizedCapture } = await import("../bytes/text/capture");
  const { CaptureError, imageSource } = await import("../bytes/text/image");
  const name = path === "-" ? "<stdin>" : path;
  try {
    refuseOversizedCapture(file.size);
    const image = readCapture(file.read(0, file.size), form);
    for (const { line, message } of image.problems) complain(`${name}: line ${line}: ${message}`);
    if (image.problems.length > 0) process.exitCode = EXIT.problems;
    return imageSource(image);
  } catch (error) {
    if (!(error instanceof CaptureError)) throw error;
    const hint = as === undefined ? " For the file's own bytes, add --as binary." : "";
    throw new UsageError(`cannot read ${name} as ${form}: ${error.message}.${hint}`);
  }
}
