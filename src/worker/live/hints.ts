// The words at the end of a layout's lines.
import { showNode } from "../../display/node-text";
import type { Node } from "../../engine/nodes/node";
import { valuePath } from "../../engine/path";
import type { LayoutMap } from "./layout-map";
import type { Spot } from "./spots";

/** VS Code cuts a line's hints off after 43 characters, the room around them included. */
const MAX_LENGTH = 40;
const MAX_ORIGIN_LENGTH = 20;

/** `holder` is the node that is shown for the spot around this one. Undefined while the value is being worked out. */
export function hintFor(map: LayoutMap, spot: Spot, node: Node, holder: Node | undefined): string | undefined {
  if (spot.kind === "struct") return keepEnd(valuePath(node.steps), MAX_LENGTH);
  const record = holder && otherRecord(node, holder);
  const origin = record ? ` in ${keepEnd(record, MAX_ORIGIN_LENGTH)}` : "";
  const mark = node.findings.length > 0 ? " ✗" : "";
  if (spellsOutFields(map, node)) return (mark + origin).trim();
  const { text, kind } = showNode(node);
  if (kind === "summary" && text === "…") return undefined;
  const value = kind === "none" ? "no value" : text || "empty";
  return keepStart(value, MAX_LENGTH - mark.length - origin.length) + mark + origin;
}

/** Whether the node's own fields are written right there, each with its hint. */
function spellsOutFields(map: LayoutMap, { content, array }: Node): boolean {
  const kind = content && "type" in content && !array ? map.writtenAs(content.type)?.type.kind : undefined;
  return kind === "struct" || kind === "register";
}

/** The path at which a node parts from its holder, if it lies outside that. */
function otherRecord(node: Node, holder: Node): string | undefined {
  const { steps } = node;
  const parting = holder.steps.findIndex((step, i) => step !== steps[i]);
  return parting < 0 ? undefined : valuePath(steps.slice(0, parting + 1));
}

function keepStart(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$| …?$/, "")}…` : text;
}

export function keepEnd(path: string, length: number): string {
  return path.length > length ? `…${path.slice(1 - length).replace(/^[^.]*\./, "")}` : path;
}
