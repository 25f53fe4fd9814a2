// Which checks are checksums, and which of those fail.
import type { Node } from "../../engine/nodes/node";
import { walkNode } from "../../engine/nodes/values";
import type { Step } from "../../engine/path";
import type { Finding } from "../../engine/runtime/machine";
import { Frame } from "../../engine/runtime/sites";
import type { Expr, Program, Slot, Struct, Type } from "../../language/program";
import { partsOfType, slotMembers, walk } from "../../language/traverse";

/** How far the search goes into the structs that lie beside an edit. */
const NEIGHBOUR_DEPTH = 3;

const kindsByExpr = new WeakMap<Expr, Set<string>>();

/** The kinds of expression in it, and in the `let`s that it names. */
function kindsIn(expr: Expr): Set<string> {
  const known = kindsByExpr.get(expr);
  if (known) return known;
  const [kinds, followed] = [new Set<string>(), new Set<Slot>()];
  const visit = (exprs: Expr[]): void =>
    walk(
      { exprs },
      {
        expr: ({ kind }) => kinds.add(kind),
        place(place) {
          if (place.kind !== "slot" || followed.has(place.slot)) return;
          followed.add(place.slot);
          visit(place.slot.members.flatMap((member) => (member.kind === "let" ? [member.value] : [])));
        },
      },
    );
  visit([expr]);
  kindsByExpr.set(expr, kinds);
  return kinds;
}

/** A checksum by name, or one that an `==` works out from other fields. Not a constant, a copy or a sequence number. */
function isChecksum(source: Expr, isEquals: boolean): boolean {
  const kinds = kindsIn(source);
  const computes = ["unary", "binary", "call", "search"].some((kind) => kinds.has(kind));
  const isSequence = kinds.has("previous") || kinds.has("index");
  return kinds.has("checksum") || (isEquals && computes && kinds.has("read") && !isSequence);
}

export const isFailedChecksum = ({ failedCheck }: Finding): boolean =>
  failedCheck !== undefined && isChecksum(failedCheck.source, failedCheck.expected !== undefined);

/** Whether a field of this type may be a checksum or hold one. Without `inArrays`, elements do not count. */
function carriesChecksum(type: Type, inArrays: boolean, seen = new Set<Struct>()): boolean {
  if (type.kind === "array" && !inArrays) return false;
  if (type.kind === "struct") {
    if (seen.has(type.struct)) return false;
    seen.add(type.struct);
    const members = slotMembers(type.struct.members);
    return members.some((member) => member.kind === "field" && carriesChecksum(member.type, inArrays, seen));
  }
  const checks = type.kind === "checked" ? type.checks : [];
  return (
    checks.some((check) =>
      check.kind === "equals" ? isChecksum(check.expected, true) : isChecksum(check.condition, false),
    ) || partsOfType(type).types.some((inner) => carriesChecksum(inner, inArrays, seen))
  );
}

export const hasChecksums = ({ root }: Program): boolean => carriesChecksum(root, true);

/** Those of a struct and of the structs in it, except under `skipped`. Nothing after the last of them is read. */
export function failingIn(node: Node, skipped?: Step, depth = NEIGHBOUR_DEPTH): Node[] {
  const { site } = node;
  if (!(site instanceof Frame) || node.isComputed || depth === 0) return [];
  const keys = slotMembers(site.struct.members)
    .filter((member) => member.kind === "field" && carriesChecksum(member.type, false))
    .map(({ key }) => key);
  return [...new Set(keys)].flatMap((key) => {
    const field = node.field(key);
    if (!field) return [];
    const inside = field.step === skipped ? [] : failingIn(field, undefined, depth - 1);
    return field.findings.some(isFailedChecksum) ? [...inside, field] : inside;
  });
}

/** Reads the whole file. */
export function failingAnywhere(root: Node): Finding[] {
  const found: Finding[] = [];
  walkNode(root, "check", { onProblem: (finding) => isFailedChecksum(finding) && found.push(finding) });
  return found;
}
