import { declareTypes } from "../display/declarations";
import { onlyPositional, parseArguments } from "./arguments";
import { checkForUse, readLayout } from "./layout-choice";
import { EXIT, stdout } from "./terminal";

export function types(args: string[]): number {
  const { values, positionals } = parseArguments(args, { set: { type: "string", multiple: true } });
  stdout.text(declareTypes(checkForUse(readLayout(onlyPositional(positionals, "the layout")), values.set).program));
  return EXIT.ok;
}
