// A value as text to edit, and edited text as a value.
import { fromHex, toHex } from "../../codecs/byte-arrays";
import { shortestFloat } from "../../codecs/floats";
import { printable, quote, REPLACEMENT } from "../../codecs/text";
import { formatForm, parseForm } from "../../display/forms";
import { formatInteger } from "../../display/node-text";
import { exactNumber } from "../../engine/encode/given";
import { rawRange, registerFieldRange, valueOfRaw, withBlanks } from "../../engine/encode/leaves";
import { baseOf } from "../../engine/generate/numbers";
import type { Content, Node } from "../../engine/nodes/node";
import { countOf } from "../../engine/runtime/messages";
import { copyOf } from "../../engine/runtime/runs";
import type { Display, Enum } from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { asDouble, describe, fault, isBytes, isInt } from "../../language/values/value";
import type { ValueForm } from "../protocol";
import { obstacleTo, scaleOf } from "./write-value";

export type Form = Exclude<ValueForm, { refusal: string }> & {
  /** Gives what `patchesFor` takes. */
  parse(text: string): unknown;
};

const TRUTHS: Record<string, boolean | undefined> = { true: true, false: false, 1: true, 0: false };

export function formOf(node: Node): Form {
  const { content } = node;
  const obstacle = obstacleTo(node);
  if (obstacle || !content || !("lsb" in content)) return fault(obstacle ?? "cannot be edited");
  if (node.conversion) return convertedForm(node.conversion);
  if (content.kind === "run") return runForm(content);
  if (typeof content.plain === "boolean") {
    const choices = ["false", "true"].map((name, i) => ({ name, detail: String(i) }));
    const parse = (text: string): unknown => TRUTHS[text.trim().toLowerCase()] ?? text;
    return { text: String(content.plain), hint: "true or false", choices, parse };
  }
  return numberForm(node, content);
}

function convertedForm({ type, value }: NonNullable<Node["conversion"]>): Form {
  const valueType = type.value.type;
  const names = valueType.kind === "int" ? valueType.enum : undefined;
  const hint = `A value of ${type.label}`;
  if (valueType.kind === "text" || typeof value === "string")
    return textForm(typeof value === "string" ? value : "", hint);
  let text = value === undefined ? "" : isBytes(value) ? toHex(copyOf(value), " ").toUpperCase() : describe(value);
  if (isInt(value)) text = names?.names.get(value) ?? formatInteger(value, type.display.base);
  const parse = (typed: string): unknown => {
    const word = typed.trim();
    if (valueType.kind === "any" && /^(null|true|false)$/.test(word)) return JSON.parse(word);
    if (valueType.kind === "bool") return TRUTHS[word.toLowerCase()] ?? word;
    if (valueType.kind === "bytes" || !/^[-+.\d]/.test(word)) return word;
    const number = exactNumber(word);
    return number.denominator === 1 ? number.numerator : number;
  };
  return { text, hint, choices: names && choicesOf(names), parse };
}

function numberForm(node: Node, content: Extract<Content, { kind: "number" | "bits" }>): Form {
  const { plain, raw } = content;
  const type = content.kind === "number" ? content.type : undefined;
  const field = content.kind === "bits" ? content.field : undefined;
  const { base, unit, form }: Display = (type ?? field)?.display ?? {};
  const width = (type ? fixedBits(baseOf(type)) : field?.width) ?? 0;
  const names = type?.kind === "enum" ? type.enum : typeof field?.as === "object" ? field.as : undefined;

  const value = type?.kind === "register" ? raw : plain;
  let text = raw === undefined ? "" : Object.is(value, -0) ? "-0" : String(value);
  if (type?.kind === "float") text = Object.is(plain, -0) ? text : String(shortestFloat(Number(plain), type.format));
  else if (isInt(value) && (typeof value === "bigint" || Number.isSafeInteger(value)))
    text = formatInteger(value, base ?? (type?.kind === "register" ? 16 : undefined), width);

  const isWhole = type?.kind === "integer" && type.sign === "none" && width % 8 === 0;
  const stored = isWhole && form && fromHex((raw ?? 0).toString(16).padStart(width / 4, "0"));
  const inForm = stored && formatForm(stored, form);
  return {
    text: inForm || text,
    hint: names
      ? `A member of ${names.name}, or a number`
      : inForm
        ? `Such as ${inForm}`
        : rangeHint(node, content, unit),
    choices: names && choicesOf(names),
    parse(typed) {
      const trimmed = typed.trim();
      const bytes = inForm ? parseForm(trimmed, form) : undefined;
      if (bytes && bytes.length === width / 8) return `0x${toHex(bytes)}`;
      return unit && trimmed.endsWith(unit) && !/^0x[\da-f]+$/i.test(trimmed)
        ? trimmed.slice(0, -unit.length)
        : trimmed;
    },
  };
}

const choicesOf = ({ values }: Enum): Form["choices"] =>
  [...values].map(([name, value]) => ({ name, detail: String(value) }));

function rangeHint(node: Node, content: Extract<Content, { kind: "number" | "bits" }>, unit?: string): string {
  const suffix = unit ? ` ${printable(unit)}` : "";
  if (content.kind === "bits") return registerFieldRange(content.field).join(" to ") + suffix;
  const { type, span } = content;
  const { kind } = baseOf(type);
  if (kind === "float") return `A number, as ${type.label}`;
  if (kind === "varint") return `A number that fits in ${countOf((span.end - span.start) / 8, "byte")}`;
  const bounds = rawRange(type).map((raw) => (type.kind === "register" ? raw : valueOfRaw(type, raw, scaleOf(node))));
  const ascending = bounds.sort((a, b) => asDouble(a) - asDouble(b));
  return ascending.map(describe).join(" to ") + suffix;
}

function runForm({ type, bytes: stored }: Extract<Content, { kind: "run" }>): Form {
  const { encoding, zeroEnded, extent, display } = type;
  const bytes = copyOf(stored);
  const size = countOf(bytes.length, "byte");
  const decoded = encoding?.decode(bytes);
  const text = zeroEnded ? decoded?.split("\0")[0] : decoded;
  // Text that is not valid would not read back to its own bytes.
  if (!encoding || text === undefined || (text.includes(REPLACEMENT) && !encoding.isValid(bytes))) {
    const inForm = display.form && formatForm(bytes, display.form);
    return {
      text: inForm ?? toHex(bytes, " ").toUpperCase(),
      hint: inForm ? `Such as ${inForm}` : `${size}, in hex`,
      parse: (typed) =>
        (display.form && parseForm(typed.trim(), display.form)) ??
        fromHex(typed) ??
        fault(inForm ? `needs a value such as ${inForm}` : "needs its bytes as pairs of hex digits"),
    };
  }
  const hint = `${(zeroEnded ? extent.kind !== "terminator" : withBlanks(type, "") !== "") ? "Up to" : "Exactly"} ${size} of ${encoding.name}`;
  return textForm(text, hint);
}

function textForm(text: string, hint: string): Form {
  // A text box cannot hold a line break, and hides other control characters.
  if (printable(text) === text) return { text, hint, parse: (typed) => typed };
  return { text: quote(text), hint: `${hint}, in quotes, with escapes as in JSON`, parse: unquote };
}

function unquote(typed: string): unknown {
  try {
    return JSON.parse(typed);
  } catch {
    return fault('needs its text in quotes, with escapes such as \\n, \\" and \\u0000');
  }
}
