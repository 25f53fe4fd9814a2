// Kaitai works an instance out when it is first named. For one that asks where its stream stands, that moment matters,
// so it is moved to just before the field that names it.
import { nodesOf, type Formula } from "./formula";
import { formulasOf, isBounded, type Attribute, type TypeSpec } from "./spec";
import type { Uses } from "./uses";

export interface Step {
  attribute: Attribute;
  /** It takes its bits where it stands, as a field of `seq` does. */
  advances: boolean;
  /** It is first named by this field's `repeat-until`, and so after one element. */
  afterElementOf?: Attribute;
}

export const asksPosition = ({ expr }: Formula): boolean =>
  nodesOf(expr).some((node) => node.kind === "member" && (node.name === "pos" || node.name === "eof"));

/** Whether an instance with no `pos` reads from wherever its stream stands. A type with no `seq` reads nothing. */
export function readsInPlace(instance: Attribute, uses: Uses): boolean {
  if (instance.value || instance.pos) return false;
  return (
    isBounded(instance) ||
    instance.cases.some(({ type }) => type.kind !== "user") ||
    uses.targetsOf(instance).some(({ seq }) => seq.length > 0)
  );
}

export function sequenceOf(type: TypeSpec, uses: Uses): Step[] {
  const steps: Step[] = [];
  const named = new Set<Attribute>();
  const bringForward = (formulas: Formula[], afterElementOf?: Attribute): void => {
    for (const node of formulas.flatMap(({ expr }) => nodesOf(expr))) {
      const attribute = node.kind === "name" ? type.attributes.get(node.name) : undefined;
      if (attribute?.role !== "instance" || named.has(attribute)) continue;
      named.add(attribute);
      bringForward(formulasOf(attribute), afterElementOf);
      const advances = readsInPlace(attribute, uses) && !attribute.io;
      if (advances || formulasOf(attribute).some(asksPosition)) steps.push({ attribute, advances, afterElementOf });
    }
  };
  for (const attribute of type.seq) {
    const until = attribute.repeat?.kind === "until" ? attribute.repeat.formula : undefined;
    bringForward(formulasOf(attribute).filter((formula) => formula !== until));
    if (until) bringForward([until], attribute);
    steps.push({ attribute, advances: true });
  }
  const placed = new Set(steps.map(({ attribute }) => attribute));
  const rest = type.instances.filter((instance) => !placed.has(instance));
  return [...steps, ...rest.map((attribute) => ({ attribute, advances: false }))];
}
