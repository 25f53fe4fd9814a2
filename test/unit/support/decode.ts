import { JsonText } from "../../../src/display/json-sink";
import { memorySource } from "../../../src/bytes/byte-source";
import { startDecoding } from "../../../src/engine/decoding";
import { readNode, writeNode } from "../../../src/engine/nodes/values";
import { toProblem } from "../../../src/engine/problem";
import { formatDiagnostic } from "../../../src/language/diagnostics";
import { checkLocalLayout } from "../../../src/project/local-layouts";

export const hex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ""), "hex"));

export function programOf(text) {
  const { program, diagnostics } = checkLocalLayout({ id: "test.bitfmt", text });
  if (!program) throw new Error(`${diagnostics.map(formatDiagnostic).join("\n")}\nin\n${text}`);
  return program;
}

export const start = (text, bytes) => startDecoding(programOf(text), memorySource(bytes));

/** What `--format json` prints, parsed. */
export function decodeToJson(text, bytes) {
  const { root, machine } = start(text, bytes);
  const json = new JsonText();
  const problems = [];
  writeNode(root, machine, json.sink, (finding) => problems.push(toProblem(finding, "")));
  return { value: JSON.parse(json.take() || "null"), problems };
}

/** The library's values in the JSON column's form. Floats are left as they are. */
export function asJson(value) {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if (Array.isArray(value)) return value.map(asJson);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([name, member]) => [name, asJson(member)]));
}

/** A value put together from the lazy nodes alone, one level at a time. */
export function fromNodes(node) {
  if (!node.content) return undefined;
  if (node.isComputed || !(node.site ?? node.isRegister)) return readLeaf(node);
  if (node.array) return [...node.children()].map(fromNodes).filter((item) => item !== undefined);
  if (node.site?.struct.slots.has("(yield)")) return node.yielded() && fromNodes(node.yielded());
  const entries = node
    .fields()
    .filter(({ member }) => !member.hidden)
    .map((field) => [field.member.name, fromNodes(field)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

function readLeaf(node) {
  let top = node;
  while (top.parent) top = top.parent;
  return readNode(node, top.site.machine);
}
