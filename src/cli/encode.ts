import { isatty } from "node:tty";
import { encode as encodeValue, EncodeError } from "../engine/encode";
import { onlyPositional, parseArguments } from "./arguments";
import { openInput } from "./input";
import { parseJsonInput } from "./json-input";
import { checkForUse, readLayout } from "./layout-choice";
import { writeOutputFile } from "./output-file";
import { complain, EXIT, UsageError, writeAll } from "./terminal";

export function encode(args: string[]): number {
  const { values, positionals } = parseArguments(args, {
    layout: { type: "string", short: "l" },
    output: { type: "string", short: "o" },
    set: { type: "string", multiple: true },
    "ignore-unknown": { type: "boolean" },
  });
  const file = onlyPositional(positionals, "the JSON file");
  const { layout, output = "-" } = values;
  if (layout === undefined) throw new UsageError("name the layout with -l");
  if (file === "-" && layout === "-")
    throw new UsageError("the value and the layout cannot both come from standard input");
  if (output === "-" && isatty(1))
    throw new UsageError("the bytes would go to a terminal. Name a file with -o, or pipe them.");
  const { program } = checkForUse(readLayout(layout), values.set);
  const value = parseJsonInput(openInput(file), file === "-" ? "standard input" : file);
  let bytes: Uint8Array;
  try {
    bytes = encodeValue(program, value, { ignoreUnknown: values["ignore-unknown"] });
  } catch (error) {
    if (!(error instanceof EncodeError)) throw error;
    complain(error.message);
    return EXIT.problems;
  }
  if (output === "-") writeAll(1, bytes);
  else writeOutputFile(output, bytes);
  return EXIT.ok;
}
