import type * as syntax from "../../syntax/tree";
import { ATTRIBUTES, CLAUSES } from "../builtins/clauses";
import { READINGS } from "../builtins/keywords";
import { ROOT_TYPE } from "../builtins/types";
import { isType, typeTables } from "./lookup";
import { isDefinition, newBlock, NO_SHAPES, union } from "./model";
import type { Block, Definition, Meaning, Place, Shapes, Site, Table } from "./model";
import { addSite, declare, offering } from "./sites";
import { arrayOf, walkArguments, walkExpr, walkSwitch } from "./walk-expressions";
import { walkMembers } from "./walk-file";

export const valueOfBlock =
  (block: Block): Shapes =>
  () =>
    block.yields.length > 0 ? union(block.yields)() : [block];

export function walkType(place: Place, node: syntax.Type): Shapes {
  switch (node.kind) {
    case "named":
      return walkNamed(place, node);
    case "struct": {
      const block = newBlock([place]);
      const { file, owner } = place;
      walkMembers({ file, owner, block, outer: place, memberStart: node.start }, block, node.members);
      return valueOfBlock(block);
    }
    case "register":
      return walkRegister(place, node);
    case "switch":
      return walkSwitch(place, node, (body: syntax.Type) => walkType(place, body));
    case "array": {
      const inside: Place = { ...place, it: undefined, element: () => element() };
      const element: Shapes = walkType(inside, node.element);
      const { count } = node;
      if (count.kind === "count") walkExpr(place, count.expr, { role: "count" });
      else if (count.kind !== "rest")
        walkExpr({ ...inside, it: count.kind === "until" ? element : undefined }, count.expr);
      return arrayOf(element);
    }
    case "scaled":
      walkType(place, node.base);
      for (const { operand } of node.steps) walkExpr(place, operand);
      return NO_SHAPES;
    case "decorated":
      return walkDecorated(place, node);
    default:
      return NO_SHAPES;
  }
}

/** `Name`, or `alias.Name`. */
function walkPath(
  place: Place,
  [first, second]: syntax.Name[],
  tables: Table[],
  offers: (imported: Definition) => boolean,
  node?: syntax.Type,
): Meaning | undefined {
  const [head] = addSite(place, "type", first, () => tables, { node }).meanings();
  if (!second) return head;
  const imported = head && isDefinition(head) ? head.imported?.declarations : undefined;
  return addSite(place, "member", second, () => (imported ? [offering(imported, offers)] : [])).meanings()[0];
}

function walkNamed(place: Place, node: syntax.TypeOf<"named">): Shapes {
  const offers = (each: Definition): boolean => isType(each) && each.kind !== "import";
  const meaning = walkPath(place, node.path, typeTables(place), offers, node);
  const definition = meaning && isDefinition(meaning) ? meaning : undefined;
  const typeParams = [...(definition?.typeParams?.values() ?? [])];
  for (const [i, argument] of node.typeArgs.entries()) {
    const param = typeParams.at(i);
    const shapes = walkType({ ...place, readAt: param?.uses, element: undefined, it: undefined }, argument);
    param?.sources.push(shapes);
  }
  walkArguments(place, meaning, node.args ?? []);
  if (meaning === ROOT_TYPE.get("root")) {
    place.file.root.uses.push(place);
    return valueOfBlock(place.file.root);
  }
  definition?.uses.push(place);
  definition?.imported?.root.uses.push(place);
  return definition?.shapes ?? NO_SHAPES;
}

function walkRegister(place: Place, node: syntax.TypeOf<"register">): Shapes {
  walkType(place, node.base);
  const register = { kind: "register" as const, members: new Map<string, Definition>() };
  const isEnum = ({ kind }: Definition): boolean => kind === "enum";
  const readings = [READINGS, offering(place.file.declarations, (each) => isEnum(each) || each.kind === "import")];
  for (const field of node.fields) {
    const { sources } = declare(place, register.members, "bits", field);
    for (const bit of [field.first, field.last]) if (bit) walkExpr(place, bit);
    const reading = field.as && walkPath(place, field.as, readings, isEnum);
    if (reading && isDefinition(reading)) sources.push(reading.shapes);
    walkAttributes(place, field);
  }
  return () => [register];
}

function walkDecorated(place: Place, node: syntax.TypeOf<"decorated">): Shapes {
  const stored = walkType(place, node.base);
  let value = stored;
  for (const { name, args } of node.clauses) {
    const [clause] = addSite(place, "word", name, () => [CLAUSES]).meanings();
    const [first = NO_SHAPES] = walkArguments(place, clause, args, stored);
    if (name.text === "as") value = first;
  }
  for (const { kind, expr } of node.checks)
    walkExpr({ ...place, it: value, seesLater: true }, expr, kind === "equals" ? { hint: value } : {});
  walkAttributes(place, node);
  return value;
}

export function walkAttributes(place: Place, node: Site["node"] & { attributes: syntax.Clause[] }): void {
  for (const { name, args } of node.attributes)
    walkArguments(place, addSite(place, "attribute", name, () => [ATTRIBUTES], { node }).meanings()[0], args);
}
