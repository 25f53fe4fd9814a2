import { parseArgs, type ParseArgsConfig } from "node:util";
import { closest, didYouMean } from "../language/suggest";
import { UsageError } from "./terminal";

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<Known extends Options> = ReturnType<typeof parseArgs<{ options: Known; allowPositionals: true }>>;

export function parseArguments<const Known extends Options>(args: string[], options: Known): Parsed<Known> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const option = /'(?:-\w, )?(-[^' ]+)/.exec(message)?.[1] ?? "";
    if (code === "ERR_PARSE_ARGS_UNKNOWN_OPTION") {
      const names = Object.keys(options).map((name) => `--${name}`);
      throw new UsageError(`there is no option ${option}.${didYouMean(closest(option, names))}`);
    }
    throw new UsageError(/does not take/.test(message) ? `${option} takes no value` : `${option} needs a value`);
  }
}

/** The one argument that is no option. */
export function onlyPositional(positionals: string[], what: string): string {
  if (positionals.length === 1) return positionals[0];
  throw new UsageError(
    positionals.length === 0
      ? `name ${what}, or - for standard input`
      : `expected one file, but got ${positionals.join(", ")}`,
  );
}
