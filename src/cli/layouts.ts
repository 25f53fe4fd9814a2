import { listBundledLayouts } from "../project/bundled-layouts";
import { parseArguments } from "./arguments";
import { EXIT, stdout, UsageError } from "./terminal";

export function layouts(args: string[]): number {
  if (parseArguments(args, {}).positionals.length > 0) throw new UsageError("'layouts' takes no arguments");
  const bundled = listBundledLayouts();
  const width = Math.max(...bundled.map(({ name }) => name.length));
  for (const { name, description } of bundled) stdout.text(`${name.padEnd(width)}  ${description}\n`);
  return EXIT.ok;
}
