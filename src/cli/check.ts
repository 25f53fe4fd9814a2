import { printable } from "../codecs/text";
import { formatDiagnostic } from "../language/diagnostics";
import { checkLocalLayout } from "../project/local-layouts";
import { parseArguments } from "./arguments";
import { readLayout } from "./layout-choice";
import { complain, EXIT, stdout, UsageError } from "./terminal";

export function check(args: string[]): number {
  const { positionals } = parseArguments(args, {});
  if (positionals.length === 0) throw new UsageError("name the layouts to check");
  // Two layouts that import a third would both report what is wrong with it.
  const printed = new Set<string>();
  let status: number = EXIT.ok;
  for (const name of positionals) {
    try {
      const { program, diagnostics } = checkLocalLayout(readLayout(name));
      if (!program) status = EXIT.wrong;
      for (const line of diagnostics.map(formatDiagnostic))
        if (!printed.has(line) && printed.add(line)) stdout.text(`${printable(line)}\n`);
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      complain(`bitfmt: ${error.message}`);
      status = EXIT.wrong;
    }
  }
  return status;
}
