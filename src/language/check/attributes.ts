import { printable } from "../../codecs/text";
import { TIME_FORMATS, type Display } from "../program";
import type * as syntax from "../syntax/tree";
import { bindArguments } from "./arguments";
import { checkConstantText } from "./declarations";
import { reportUnknown, type Scope } from "./scope";

const PLAIN = new Map<string, Display>([
  ["hex", { base: 16 }],
  ["oct", { base: 8 }],
  ["bin", { base: 2 }],
  ["ip", { form: "ip" }],
  ["mac", { form: "mac" }],
  ["uuid", { form: "uuid" }],
  ["guid", { form: "guid" }],
  ["color", { form: "color" }],
  ["colour", { form: "color" }],
  ["ipv4", { form: "ip" }],
  ["ipv6", { form: "ip" }],
]);

export function checkAttributes(scope: Scope, attributes: syntax.Clause[]): Display {
  return Object.assign({}, ...attributes.map((attribute) => checkAttribute(scope, attribute)));
}

function checkAttribute(scope: Scope, attribute: syntax.Clause): Display | undefined {
  const { name, args } = attribute;
  const bind = (...params: string[]): Map<string, syntax.Expr> | undefined =>
    bindArguments(scope, attribute, `@${name.text}`, args, params);
  if (PLAIN.has(name.text)) return bind() && PLAIN.get(name.text);
  if (name.text === "unit") {
    const unit = bind("unit")?.get("unit");
    return unit && { unit: checkConstantText(scope, unit, "V")?.text };
  }
  if (name.text !== "time") {
    return void reportUnknown(scope, name, `There is no attribute '@${name.text}'.`, [...PLAIN.keys(), "unit", "time"]);
  }
  const written = bind("format?")?.get("format");
  const format = written ? checkConstantText(scope, written, "unix") : { ...name, text: "unix" };
  if (!format) return undefined;
  const simple = format.text
    .toLowerCase()
    .replace(/[- ]/g, "_")
    .replace(/[µμ]/, "u")
    .replace(/^unix_s$/, "unix");
  const time = TIME_FORMATS.find((known) => known === simple);
  if (!time)
    reportUnknown(
      scope,
      format,
      `'${printable(format.text)}' is not one of the times: ${TIME_FORMATS.join(", ")}.`,
      TIME_FORMATS,
    );
  return { time };
}
