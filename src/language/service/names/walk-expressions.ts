import type * as syntax from "../../syntax/tree";
import { parameterOf, type Builtin, type Parameter } from "../builtins/builtin";
import { FUNCTIONS } from "../builtins/functions";
import { FRAMES } from "../builtins/keywords";
import { calleeTables, isType, parentsOf, shapesOfVariable, valueTables } from "./lookup";
import { isDefinition, NO_SHAPES, once, union } from "./model";
import type { Definition, Meaning, Place, Role, Shape, Shapes, Site, Switch, Table } from "./model";
import { addSite, definitionsOf, offering } from "./sites";
import { walkType } from "./walk-types";

/** What the text around an expression says of it. */
export interface Setting {
  /** What it is compared with. */
  hint?: Shapes;
  role?: Role;
  parameter?: Parameter;
}

const GIVE_THEIR_FIRST = ["filter", "unique", "reverse", "slice"];

export const elementsOf =
  (arrays: Shapes): Shapes =>
  () =>
    arrays().flatMap((shape) => (shape.kind === "array" ? shape.element() : []));

export function arrayOf(element: Shapes): Shapes {
  const shapes: Shape[] = [{ kind: "array", element: once(element) }];
  return () => shapes;
}

export function walkExpr(place: Place, node: syntax.Expr, setting: Setting = {}): Shapes {
  const { hint } = setting;
  switch (node.kind) {
    case "name":
      return walkName(place, node, setting);
    case "member":
      return walkMember(place, node, setting);
    case "list":
      return arrayOf(union(node.items.map((item) => walkExpr(place, item, { hint: hint && elementsOf(hint) }))));
    case "binary": {
      const left = walkExpr(place, node.left, { role: setting.role, parameter: setting.parameter });
      const right = walkExpr(place, node.right, /^([=!]=|[<>]=?)$/.test(node.operator) ? { hint: left } : {});
      return node.operator === "+" ? arrayOf(elementsOf(union([left, right]))) : NO_SHAPES;
    }
    case "conditional":
      walkExpr(place, node.condition);
      return union([node.then, node.otherwise].map((branch) => walkExpr(place, branch, setting)));
    case "index": {
      const array = walkExpr(place, node.object);
      walkExpr(place, node.index);
      return elementsOf(array);
    }
    case "call":
      return walkCall(place, node, setting);
    case "lookahead":
      addSite(place, "callee", node.callee, () => [FUNCTIONS]);
      return walkType({ ...place, it: undefined }, node.type);
    case "match":
      return walkSwitch(place, node, (body) => walkExpr(place, body, { hint, parameter: setting.parameter }));
    case "span":
      return union([node.first, node.last].map((end) => walkExpr(place, end, setting)));
    case "literal":
      if (typeof node.value === "string") addChoice(place, { ...node, text: node.value }, setting.parameter);
      return NO_SHAPES;
    case "unary":
      walkExpr(place, node.operand);
      return NO_SHAPES;
    case "bits":
      return walkExpr(place, node.amount);
    default:
      return NO_SHAPES;
  }
}

export function walkSwitch<Body>(
  place: Place,
  node: Switch & { arms: syntax.Arm<Body>[] },
  walkBody: (body: Body) => Shapes,
): Shapes {
  const subject = once(walkExpr(place, node.subject));
  const arms: syntax.Arm<Body>[] = node.arms;
  place.file.switches.push(node);
  return union(
    arms.map(({ patterns, body }) => {
      for (const pattern of patterns) walkExpr(place, pattern, { hint: subject, role: "pattern" });
      return walkBody(body);
    }),
  );
}

function addChoice(place: Place, name: syntax.Name, parameter: Parameter | undefined): void {
  const choices = parameter?.choices;
  if (!choices) return;
  const simplify = (text: string): string => text.toLowerCase().replace(/[^a-z0-9]/g, "");
  const get = (text: string): Builtin | undefined => choices().find((each) => simplify(each.name) === simplify(text));
  addSite(place, "word", name, () => [{ get, values: choices }]);
}

function shapesOf(site: Site): Shapes {
  const of = (meaning: Meaning): Shape[] => {
    if (!isDefinition(meaning)) return shapesOfVariable(meaning.name, site.place);
    return meaning.imported ? [{ kind: "import", members: meaning.imported.declarations }] : meaning.shapes();
  };
  return once(() => site.meanings().flatMap(of));
}

function walkName(place: Place, node: syntax.ExprOf<"name">, { hint, role = "value", parameter }: Setting): Shapes {
  const name = { ...node, text: node.name };
  const words = parameter?.words;
  if (words) return shapesOf(addSite(place, "word", name, () => [words]));
  const takesType = role === "count" || Boolean(parameter?.takesType);
  const tables = (): Table[] => valueTables(place, hint, { ...parameter, takesType });
  return shapesOf(addSite(place, role, name, tables, { parameter }));
}

/** `parent`, `parent.parent`, and so on. */
function leadsUp(node: syntax.Expr): boolean {
  if (node.kind === "name") return node.name === "parent";
  return node.kind === "member" && node.name.text === "parent" && leadsUp(node.object);
}

function walkMember(place: Place, node: syntax.ExprOf<"member">, { role, parameter }: Setting): Shapes {
  const object = walkExpr(place, node.object);
  const isOfParent = leadsUp(node.object);
  if (node.name.text === "$parent" || (isOfParent && node.name.text === "parent")) {
    addSite(place, "word", node.name, () => [FRAMES]);
    return once(() => object().flatMap((shape) => (shape.kind === "struct" ? parentsOf(shape) : [])));
  }
  const takesType = role === "count" || parameter?.takesType;
  const tableOf = (shape: Shape): Table[] => {
    if (shape.kind === "import")
      return [offering(shape.members, (each) => takesType || !isType(each) || each.kind === "enum")];
    return shape.kind === "array" ? [] : [shape.members];
  };
  const further = [...FRAMES].filter(([name]) => isOfParent && name === "parent");
  return shapesOf(addSite(place, "member", node.name, () => [...object().flatMap(tableOf), new Map(further)]));
}

function walkCall(place: Place, node: syntax.ExprOf<"call">, { parameter }: Setting): Shapes {
  const { from, callee } = node;
  const [alias] = definitionsOf(from && addSite(place, "value", from, () => [place.file.declarations]));
  const tables = from ? [alias?.imported?.declarations ?? new Map()] : parameter?.words ? [parameter.words] : undefined;
  const [meaning] = addSite(place, "callee", callee, () => tables ?? calleeTables(place)).meanings();
  const [first = NO_SHAPES, second = NO_SHAPES] = walkArguments(place, meaning, node.args);
  if (meaning && isDefinition(meaning)) return meaning.shapes;
  if (callee.text === "find") return elementsOf(first);
  if (callee.text === "map") return arrayOf(second);
  return GIVE_THEIR_FIRST.includes(callee.text) ? first : NO_SHAPES;
}

/** `stored` is what `it` is in a clause. In a function it is an element of the first argument. */
export function walkArguments(
  place: Place,
  callee: Meaning | undefined,
  args: syntax.Argument[],
  stored?: Shapes,
): Shapes[] {
  const labels = args.map(({ label }) => label?.text);
  const values: Shapes[] = [];
  for (const [i, { label, value }] of args.entries()) {
    if (callee && isDefinition(callee)) {
      values.push(walkStructArgument(place, callee, args[i], i));
      continue;
    }
    const signatures = callee?.signatures ?? [];
    const parameter = signatures.map((each) => parameterOf(each, labels.slice(0, i + 1))).find(Boolean);
    if (label) addSite(place, "label", label, () => [labelsOf(signatures.flat())]);
    const element = values[0] && elementsOf(values[0]);
    const inner = parameter?.bindsIt ? { ...place, it: stored ?? element } : place;
    const hint = callee?.kind === "function" && !parameter?.bindsIt ? element : undefined;
    values.push(walkExpr(inner, value, { parameter, hint }));
  }
  return values;
}

function walkStructArgument(
  place: Place,
  struct: Definition,
  { label, value }: syntax.Argument,
  index: number,
): Shapes {
  const params = parametersOf(struct);
  const table = new Map(params.map((param) => [param.name, param]));
  if (label) addSite(place, "label", label, () => [table]);
  const shapes = walkExpr(place, value);
  (label ? table.get(label.text) : params[index])?.sources.push(shapes);
  return shapes;
}

export function parametersOf({ block }: Definition): Definition[] {
  return [...(block?.members.values() ?? [])].filter(({ kind }) => kind === "parameter");
}

export function labelsOf(parameters: Parameter[]): Map<string, Builtin> {
  return new Map(parameters.map(({ name, doc = "" }) => [name, { kind: "label", name, doc, signatures: [] }]));
}
