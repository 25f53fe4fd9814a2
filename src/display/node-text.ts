// A node's value as one line for people. It is safe to show: text from the data is escaped.
import { fromHex, toHex } from "../codecs/byte-arrays";
import { shortestFloat } from "../codecs/floats";
import { modulo, powerOfTwo, type Int } from "../codecs/integer";
import { Ratio } from "../codecs/ratio";
import { printable, quote } from "../codecs/text";
import { baseOf } from "../engine/generate/numbers";
import { unlessPaused } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import { MAX_DEPTH } from "../engine/runtime/machine";
import { scalarOf } from "../engine/runtime/present";
import { RegisterValue } from "../engine/runtime/registers";
import type { Display } from "../language/program";
import { fixedBits } from "../language/sizes";
import { describe, Float, isBytes, isInt, type Bytes, type Value } from "../language/values/value";
import type { ValueType } from "../language/values/value-type";
import { formatForm } from "./forms";
import { formatCount } from "./positions";
import { formatTime } from "./times";

export interface Shown {
  text: string;
  kind: "number" | "text" | "bytes" | "boolean" | "enum" | "summary" | "none";
  /** `#rrggbb` or `#rrggbbaa`. */
  swatch?: string;
}

const SHOWN_BYTES = 16;
const SHOWN_CHARACTERS = 200;
const SHOWN_ELEMENTS = 8;
const SUMMARY_PARTS = 3;

function displayOf({ content, declaration }: Node): Display {
  if (content?.kind === "bits") return content.field.display;
  return declaration?.kind === "let" ? declaration.display : content && "type" in content ? content.type.display : {};
}

/** The width that is stored, if there is one. */
function widthOf({ content }: Node): number | undefined {
  return content?.kind === "bits"
    ? content.field.width
    : content?.kind === "number"
      ? fixedBits(baseOf(content.type))
      : undefined;
}

export function formatInteger(value: Int, base: Display["base"], width = 0): string {
  if (!base) return String(value);
  const digits = (value < 0 ? -value : value).toString(base).toUpperCase();
  return `${value < 0 ? "-" : ""}0${{ 2: "b", 8: "o", 16: "x" }[base]}${digits.padStart(Math.ceil(width / Math.log2(base)), "0")}`;
}

export function formatBytes(bytes: Bytes): string {
  const shown = toHex(bytes.subarray(0, Math.min(bytes.length, SHOWN_BYTES)), " ").toUpperCase();
  return bytes.length > SHOWN_BYTES ? `${shown} …` : shown;
}

function inForm(bytes: Uint8Array | undefined, { form }: Display): Shown | undefined {
  const text = bytes && form && formatForm(bytes, form);
  return text ? { text, kind: "number", swatch: form === "color" ? text : undefined } : undefined;
}

function showNumber(value: number | bigint | string, display: Display, width: number | undefined): Shown {
  const whole = typeof value === "bigint" || Number.isSafeInteger(value) ? (value as Int) : undefined;
  const exact = display.time && Ratio.parse(String(value));
  const time = exact && display.time && formatTime(exact, display.time);
  if (time) return { text: time, kind: "number" };
  const bits = width ?? { ip: 32, mac: 48, uuid: 128, guid: 128, color: 24 }[display.form ?? "ip"];
  const form =
    display.form &&
    whole !== undefined &&
    inForm(
      fromHex(
        modulo(whole, powerOfTwo(bits))
          .toString(16)
          .padStart(bits / 4, "0"),
      ),
      display,
    );
  const digits = Object.is(value, -0)
    ? "-0"
    : whole === undefined
      ? String(value)
      : formatInteger(whole, display.base, width);
  return form || { text: display.unit ? `${digits} ${printable(display.unit)}` : digits, kind: "number" };
}

function showText(text: string, isCut = false): Shown {
  return {
    text: quote(text.slice(0, SHOWN_CHARACTERS)) + (isCut || text.length > SHOWN_CHARACTERS ? "…" : ""),
    kind: "text",
  };
}

function showRun({ type, bytes }: Extract<Node["content"], { kind: "run" }>): Shown {
  if (!type.encoding) return showBytes(bytes, type.display);
  const head = bytes.subarray(0, Math.min(bytes.length, 8 * SHOWN_CHARACTERS));
  const [text, ...afterZero] = type.zeroEnded ? type.encoding.decode(head).split("\0") : [type.encoding.decode(head)];
  return showText(text, head.length < bytes.length && afterZero.length === 0);
}

function showBytes(bytes: Bytes, display: Display): Shown {
  return (
    inForm(bytes instanceof Uint8Array ? bytes : undefined, display) ?? { text: formatBytes(bytes), kind: "bytes" }
  );
}

function showLeaf(node: Node, plain: unknown, isName: boolean): Shown {
  if (typeof plain === "boolean" || plain === null) return { text: String(plain), kind: "boolean" };
  if (typeof plain === "string" && isName) return { text: plain, kind: "enum" };
  return showNumber(plain as number | bigint | string, displayOf(node), widthOf(node));
}

/** `depth` limits how far a summary looks into a struct. */
export function showNode(node: Node, depth = 2): Shown {
  const { content, declaration } = node;
  if (!content) return { text: node.misfit ? `(${printable(node.misfit)})` : "", kind: "none" };
  if (node.site || node.isRegister) return unlessPaused(() => summarize(node, depth)) ?? { text: "…", kind: "summary" };
  const { conversion } = node;
  if (conversion?.value !== undefined) return showValue(node, conversion.value, conversion.type.value.type);
  if (content.kind === "run") return showRun(content);
  if (content.kind === "bits") return showLeaf(node, content.plain, true);
  if (content.kind === "number") {
    const { type, plain, raw } = content;
    if (raw === undefined) {
      const { stream, start, end } = content.span;
      const digits = plain ?? toHex(stream.groups(start, Math.floor((end - start) / 8), content.lsb));
      return { text: `0x${String(digits).toUpperCase()}`, kind: "bytes" };
    }
    return showLeaf(
      node,
      type.kind === "float" ? shortestFloat(Number(plain), type.format) : plain,
      type.kind === "enum",
    );
  }
  if (content.kind !== "computed" || declaration?.kind !== "let") return { text: "", kind: "none" };
  return showValue(node, content.value, declaration.value.type);
}

/** What an expression gives. */
function showValue(node: Node, value: Value, type: ValueType): Shown {
  if (typeof value === "string") return showText(value);
  if (isBytes(value)) return showBytes(value, displayOf(node));
  const scalar =
    value instanceof Float
      ? shortestFloat(value.value, value.format)
      : value instanceof RegisterValue
        ? value.stored
        : scalarOf(value, type);
  return scalar === undefined ? { text: describe(value), kind: "summary" } : showLeaf(node, scalar, isInt(value));
}

/** What a number stores, where that adds to its value: "217 = 0x0D9". */
export function showRaw(node: Node): string | undefined {
  const { content } = node;
  if (content?.kind === "run")
    return content.type.encoding || content.type.display.form || node.conversion
      ? formatBytes(content.bytes)
      : undefined;
  if ((content?.kind !== "number" && content?.kind !== "bits") || content.raw === undefined) return undefined;
  const width = widthOf(node);
  const base = content.kind === "number" ? baseOf(content.type) : undefined;
  if (base?.kind === "float") return formatInteger(content.raw, 16, width);
  if (
    content.kind === "number" &&
    (base?.kind !== "integer" || base.sign === "magnitude") &&
    base?.kind !== "boolean"
  ) {
    const { stream, start, end } = content.span;
    return `${content.raw} = ${formatBytes(stream.groups(start, Math.ceil((end - start) / 8), content.lsb))}`;
  }
  return width === 1
    ? String(content.raw)
    : `${content.raw} = ${formatInteger(modulo(content.raw, powerOfTwo(width ?? 0)), 16, width)}`;
}

export function elementCount(count: number): string {
  return `${formatCount(count)} ${count === 1 ? "element" : "elements"}`;
}

function summarize(node: Node, depth: number): Shown {
  const display = displayOf(node);
  const small =
    display.form && !node.isComputed && node.end - node.start <= 128 && !node.stream.space.holeIn(node.start, node.end);
  const form = small && inForm(node.stream.groups(node.start, Math.floor((node.end - node.start) / 8), false), display);
  if (form) return form;
  if (node.array) return { text: summarizeArray(node), kind: "summary" };
  const fields = node.fields();
  const yielded = node.yielded();
  // A struct may yield itself.
  if (yielded) return node.steps.length > MAX_DEPTH ? { text: "", kind: "none" } : showYielded(node, yielded, depth);
  if (node.isRegister) {
    const set = fields.filter(
      ({ member, content }) => !member?.hidden && !(content?.kind === "bits" && content.plain === false),
    );
    const parts = set.map((field) =>
      field.content?.kind === "bits" && field.content.plain === true ? field.member?.name : labelled(field),
    );
    return { text: parts.join(" · ") || "none set", kind: "summary" };
  }
  const leaves = tellingLeaves(node, depth).map((leaf) => ({ leaf, shown: showNode(leaf, 0) }));
  // Names, text, units and addresses speak for themselves. Bare numbers and lengths need their field's name.
  const speaking = leaves.filter(({ leaf, shown }) => {
    const { unit, form: address, time } = displayOf(leaf);
    return (
      shown.kind === "enum" ||
      (shown.kind === "text" && shown.text !== '""') ||
      (unit && unit !== "bytes") ||
      address ||
      time
    );
  });
  const parts =
    speaking.length > 0 ? speaking.map(({ shown }) => shown.text) : leaves.map(({ leaf }) => labelled(leaf));
  const cut = (part: string): string => (part.length > 48 ? `${part.slice(0, 47)}…` : part);
  return { text: parts.slice(0, SUMMARY_PARTS).map(cut).join(" · "), kind: "summary" };
}

/** An attribute on the field reaches the number that its struct yields. */
function showYielded(node: Node, yielded: Node, depth: number): Shown {
  const { content } = yielded;
  const value = content?.kind === "computed" ? content.value : content?.kind === "number" ? content.plain : undefined;
  const display = { ...displayOf(yielded), ...displayOf(node) };
  return isInt(value) && Object.keys(displayOf(node)).length > 0
    ? showNumber(value, display, widthOf(yielded))
    : showNode(yielded, depth);
}

const labelled = (leaf: Node): string => `${leaf.member?.name} ${showNode(leaf, 0).text}`;

/** The leaves near the top of a struct, less padding, constants and checksums, which are the same or say nothing. */
function tellingLeaves(node: Node, depth: number): Node[] {
  if (depth === 0) return [];
  return node
    .fields()
    .slice(0, 32)
    .flatMap((field) => {
      const { declaration, content } = field;
      const fixed =
        declaration?.kind === "field" &&
        declaration.type.kind === "checked" &&
        declaration.type.checks.some(({ kind }) => kind === "equals");
      if (
        !content ||
        field.member?.hidden ||
        fixed ||
        field.array ||
        field.isRegister ||
        (field.bytes && !field.conversion && !displayOf(field).form)
      )
        return [];
      const yielded = field.site && field.yielded();
      if (yielded) return yielded.site ? [] : [field];
      return field.site ? tellingLeaves(field, depth - 1) : [field];
    });
}

function summarizeArray(node: Node): string {
  const count = node.count();
  const first = Array.from({ length: Math.min(count, SHOWN_ELEMENTS) }, (_, i) => node.element(i));
  const leaves = first.filter((element): element is Node =>
    Boolean(element?.content && !element.site && !element.isRegister),
  );
  if (count === 0 || leaves.length < first.length) return elementCount(count);
  const values = leaves.map((leaf) => showNode(leaf).text).join(", ");
  return count <= SHOWN_ELEMENTS ? `[${values}]` : `${elementCount(count)}: ${values}, …`;
}
