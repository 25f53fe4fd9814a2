import { basename, resolve } from "node:path";
import { guessLayout } from "../analysis/guess";
import { sampleFile, type Capture } from "../analysis/guess/capture";
import { FileSource } from "../bytes/file-source";
import { parseArguments } from "./arguments";
import { openData } from "./capture";
import { writeOutputFile } from "./output-file";
import { complain, EXIT, stdout, UsageError } from "./terminal";

export async function guess(args: string[]): Promise<number> {
  const { values, positionals: files } = parseArguments(args, {
    output: { type: "string", short: "o" },
    as: { type: "string" },
  });
  const { output = "-" } = values;
  if (files.length === 0) throw new UsageError("name a capture of records, or several captures of one message");
  const overwritten = files.find((file) => output !== "-" && resolve(file) === resolve(output));
  if (overwritten) throw new UsageError(`-o would write over ${overwritten} itself`);

  const captures: Capture[] = [];
  for (const file of files) {
    const source = await openData(file, values.as);
    const name = file === "-" ? "<stdin>" : basename(file);
    captures.push(
      await sampleFile({ name, size: source.size, read: (...range) => source.read(...range) }, files.length),
    );
    if (source instanceof FileSource) source.close();
  }
  const { text, isFound, summary } = guessLayout(captures);
  if (output === "-") stdout.text(text);
  else writeOutputFile(output, text);
  if (!isFound || output !== "-") complain(summary);
  return EXIT.ok;
}
