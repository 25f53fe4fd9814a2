// A type's members, and its declaration.
import { fieldName } from "../layout-text";
import { call } from "./code";
import { scopeOf, translate, translateCondition, translateKept, type Position, type Surroundings } from "./expressions";
import { nodesOf, type Expr, type Formula } from "./formula";
import { isScalar, type Kind } from "./kinds";
import { block, comment, documented, linesAt, paragraphs, type Line } from "./lines";
import { frameWord } from "./members";
import type { Plan } from "./plan";
import { asksPosition, type Step } from "./sequence";
import { isBounded, type Attribute, type Order, type TypeSpec } from "./spec";
import { alignsAsWhole, switchText, typeText } from "./types";
import { refuseAt } from "./yaml";

export const endianWord = (order: Order): string => (order === "le" ? "little" : "big");
export const bitOrderLine = (order: Order): string => `bitorder ${order === "le" ? "lsb" : "msb"}`;

export function structLines(type: TypeSpec, plan: Plan, doc = type.doc): Line[] {
  const { uses, kinds } = plan;
  const holdsStream = (kind: Kind): boolean => (kind.is === "list" ? holdsStream(kind.element) : kind.is === "stream");
  // A struct or an array would be copied into the value of each element that it is passed to.
  const isShown = (kind: Kind): boolean => isScalar(kind) || (!uses.repeated.has(type) && !holdsStream(kind));
  const params = type.params.map((param) => `${isShown(kinds.ofAttribute(param)) ? "let " : ""}${param.id}`);
  if (uses.takesParent(type)) params.push("_parent");
  const mayBeOwnRoot = uses.takesRoot(type) && !type.outer;
  if (uses.takesRoot(type)) params.push(mayBeOwnRoot ? "_outer" : "_root");
  const root = mayBeOwnRoot ? [`let _root = _outer == null ? ${frameWord(type, "self").text} : _outer`] : [];

  const paramDocs = type.params.flatMap((param) =>
    param.doc.map((line, i) => (i === 0 ? `- \`${param.id}\`: ${line}` : `  ${line}`)),
  );
  const head = `struct ${plan.nameOf(type)}${params.length > 0 ? `(${params.join(", ")})` : ""}`;
  const body = [...linesAt(type, ...root), ...memberLines(type, plan)];
  return [...linesAt(type, ...comment("///", [...doc, ...paramDocs])), ...block(type, head, body)];
}

export function memberLines(type: TypeSpec, plan: Plan): Line[] {
  const runs: Step[][] = [];
  for (const step of plan.sequences.get(type) ?? []) {
    if (runs.at(-1)?.[0].advances === step.advances) runs.at(-1)?.push(step);
    else runs.push([step]);
  }
  const parts = runs.map((steps) => {
    const lines = runLines(steps, plan);
    const isLazy = !steps[0].advances && !steps.every(({ attribute }) => alwaysHasValue(attribute, plan));
    return isLazy ? block(steps[0].attribute, "lazy", lines) : lines;
  });
  // Spare bits that nothing reads on from are marked as meant.
  const standsAlone = (reader: Attribute): boolean => isBounded(reader) || Boolean(reader.pos && !reader.repeat);
  if (plan.alignment.endsMidByte(type) && plan.uses.readersOf(type).every(standsAlone))
    parts[runs.findLastIndex(([{ advances }]) => advances)].push(...linesAt(type, "align 1"));
  return [...endianLines(type, plan), ...paragraphs(parts)];
}

function endianLines(type: TypeSpec, plan: Plan): Line[] {
  const endian = plan.settings.endianOf(type);
  if (typeof endian !== "object") return endian ? linesAt(type, `endian ${endianWord(endian)}`) : [];
  const arms = endian.cases.map(({ key, order }) => ({ key, body: endianWord(order) }));
  return linesAt(endian.on, `endian ${switchText(endian.on, arms, { plan, type, position: { is: "here" } })}`);
}

/** Neighbours with the same condition share an `if`. */
function runLines(steps: Step[], plan: Plan): Line[] {
  const groups: { before: Line[]; condition?: Formula; head?: string; lines: Line[] }[] = [];
  let bitOrder: Order | undefined;
  for (const step of steps) {
    const { attribute } = step;
    const { condition } = attribute;
    const around: Surroundings = { plan, type: attribute.owner, attribute, position: positionOf(step, plan) };
    const order = bitOrderOf(attribute, plan);
    const before = order && order !== bitOrder ? linesAt(attribute, bitOrderLine(order)) : [];
    bitOrder = order ?? bitOrder;
    const head = condition && `if ${translateCondition(condition.expr, scopeOf(condition, around)).text}`;
    const lines = stepLines(step, around);
    const last = groups.at(-1);
    if (last && last.head === head && before.length === 0 && !(condition && asksPosition(condition)))
      last.lines.push(...lines);
    else groups.push({ before, condition, head, lines });
  }
  return groups.flatMap(({ before, condition, head, lines }) => [
    ...before,
    ...(condition && head ? block(condition, head, lines) : lines),
  ]);
}

function bitOrderOf(attribute: Attribute, { settings }: Plan): Order | undefined {
  const [order, another] = new Set(attribute.cases.flatMap(({ type }) => (type.kind === "bits" ? type.order : [])));
  if (another) refuseAt(attribute, "The cases of one switch cannot have different bit orders.");
  return settings.mixesBitOrders ? order : undefined;
}

function positionOf({ attribute, afterElementOf }: Step, { sizes }: Plan): Position {
  if (!afterElementOf) return { is: "here" };
  const ahead = (): number => {
    const bits = sizes.ofElement(afterElementOf);
    if (bits !== undefined && bits % 8 === 0) return bits / 8;
    return refuseAt(
      attribute,
      `This asks for the position after an element of '${afterElementOf.id}', whose size varies.`,
    );
  };
  return { is: "here", ahead };
}

function stepLines({ attribute, advances, afterElementOf }: Step, around: Surroundings): Line[] {
  const { id, value, doc, owner } = attribute;
  const { plan } = around;
  if (value) {
    const scope = scopeOf(value, around);
    const named = attribute.enum && plan.nameOf(plan.library.enum(owner, attribute.enum));
    const code = named ? call(named, translate(value.expr, scope)) : translateKept(value.expr, scope);
    return documented(value, `let ${id} = ${code.text}`, doc);
  }
  if (advances && afterElementOf)
    refuseAt(attribute, `With no 'pos', this would be read in the middle of '${afterElementOf.id}'.`);
  const before = advances && plan.alignment.misaligned.has(attribute) && alignsAsWhole(attribute) ? ["align 1"] : [];
  const offset = `_${id ?? `line_${attribute.line}`}_offset`;
  const noting = `let ${offset} = ${call("window_offset", frameWord(owner, "self")).text}`;
  const note = (): string => (before.includes(noting) || before.push(noting), offset);
  const text = `${id === undefined ? "_" : fieldName(id)}: ${typeText(attribute, around, advances, note)}`;
  return [...linesAt(attribute, ...before), ...documented(attribute, text, doc)];
}

/** Plain arithmetic on the struct's own fields needs no `lazy` block. */
function alwaysHasValue({ value, condition, owner }: Attribute, { kinds }: Plan): boolean {
  if (!value || condition) return false;
  const site = { type: owner, place: value };
  const isSafe = (node: Expr): boolean => {
    switch (node.kind) {
      case "name": {
        const named = owner.attributes.get(node.name);
        return (
          named !== undefined && !named.condition && !named.switchOn && !named.pos && isScalar(kinds.ofAttribute(named))
        );
      }
      case "member":
        return (
          ["to_i", "to_s", "length"].includes(node.name) &&
          (node.name === "length" || !["text", "bytes"].includes(kinds.of(node.parts[0], site).is))
        );
      case "binary": {
        const [, divisor] = node.parts;
        return (
          !"/%".includes(node.operator) || ((divisor.kind === "int" || divisor.kind === "float") && divisor.value > 0)
        );
      }
      default:
        return node.kind !== "index";
    }
  };
  return nodesOf(value.expr).every(isSafe);
}
