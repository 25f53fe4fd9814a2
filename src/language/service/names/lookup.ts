// Where a name is looked for, in the order in which the checker looks.
import type { Parameter } from "../builtins/builtin";
import { FUNCTIONS } from "../builtins/functions";
import { FRAMES, IT, POSITIONS } from "../builtins/keywords";
import { ROOT_TYPE, TYPES } from "../builtins/types";
import type { Block, Definition, File, Place, Shape, Shapes, Table } from "./model";
import { offering, unoffered } from "./sites";

export const isType = ({ kind }: Definition): boolean => kind !== "const";
const isValue = ({ kind }: Definition): boolean => kind === "const" || kind === "enum" || kind === "import";

export function typeTables({ file, owner }: Place): Table[] {
  return [owner?.typeParams ?? new Map(), TYPES, offering(file.declarations, isType), ROOT_TYPE];
}

/** `hint` is what the value is compared with. */
export function valueTables(
  place: Place,
  hint: Shapes | undefined,
  { takesType, takesFunction }: Partial<Parameter>,
): Table[] {
  const { file, owner } = place;
  const types = [owner?.typeParams ?? new Map(), TYPES];
  return [
    ...(place.it ? [IT] : []),
    ...enumsIn(hint?.() ?? []),
    memberTable(place),
    ...(takesFunction ? [unoffered(FUNCTIONS)] : []),
    offering(file.declarations, (definition) => takesType || isValue(definition)),
    ...[FRAMES, POSITIONS].map((table) => (place.block || place.readAt ? table : unoffered(table))),
    ...(takesType ? types : []),
    ...(hint ? visibleEnums(file).map(unoffered) : []),
    // What is an error to name here still has a place to go to.
    ...enclosing(place).flatMap(({ block }) => (block ? [unoffered(block.members)] : [])),
  ];
}

export function calleeTables({ file }: Place): Table[] {
  const { declarations } = file;
  const enums = new Map([...declarations].filter(([, { kind }]) => kind === "enum"));
  return [enums, FUNCTIONS, unoffered(declarations), unoffered(TYPES)];
}

export function enumsIn(shapes: Shape[]): Map<string, Definition>[] {
  return shapes.flatMap((shape) => (shape.kind === "enum" ? [shape.members] : []));
}

function visibleEnums(file: File): Table[] {
  const imported = [...file.declarations.values()].flatMap((definition) => definition.imported ?? []);
  return [file, ...imported].flatMap(({ declarations }) =>
    [...declarations.values()].flatMap((each) => each.members ?? []),
  );
}

function enclosing(place: Place | undefined): Place[] {
  return place ? [place, ...enclosing(place.outer)] : [];
}

/** An earlier member comes first, even of an enclosing struct. Then one that may be named before its place. */
function memberTable(place: Place): Table {
  const places = enclosing(place);
  const get = (name: string): Definition | undefined => {
    let early: Definition | undefined;
    let seesLater = false;
    for (const around of places) {
      seesLater ||= Boolean(around.seesLater);
      const member = around.block?.members.get(name);
      if (!member) continue;
      const { declarations } = member;
      if (declarations.some(({ start }) => start < around.memberStart)) return member;
      const named = declarations.some(({ start, isHoisted }) => start > around.memberStart && (isHoisted || seesLater));
      if (named && around === place) return member;
      if (named || seesLater) early ??= member;
    }
    return early;
  };
  const values = (): Definition[] =>
    places.flatMap(({ block }) => [...(block?.members.keys() ?? [])].flatMap((name) => get(name) ?? []));
  return { get, values };
}

/** Follows each place back through those that lead to it, until `found` gives something for it. */
function trace(
  starts: Place[],
  found: (place: Place) => Shape[] | undefined,
  next: (place: Place) => Place[],
): Shape[] {
  const places = new Set(starts);
  const shapes: Shape[] = [];
  for (const place of places) {
    const own = found(place);
    if (own) shapes.push(...own);
    else for (const each of next(place)) places.add(each);
  }
  return [...new Set(shapes)];
}

export function parentsOf({ uses }: Block): Shape[] {
  return trace(
    uses,
    ({ readAt, block }) => (readAt || !block ? undefined : [block]),
    ({ readAt = [] }) => readAt,
  );
}

/** What `it`, `self`, `parent`, `root` or `$previous` stands for. */
export function shapesOfVariable(written: string, place: Place): Shape[] {
  const name = written.replace("$", "");
  const { block, file } = place;
  if (name === "it") return place.it?.() ?? [];
  if (name === "self") return block ? [block] : [];
  if (name === "parent") return block ? parentsOf(block) : [];
  if (name === "root") return file.root.members.size > 0 ? [file.root] : importedBy(file).map(({ root }) => root);
  if (name !== "previous") return [];
  return trace(
    [place],
    ({ element }) => element?.(),
    (each) => each.readAt ?? each.block?.uses ?? [],
  );
}

function importedBy(file: File): File[] {
  const files = new Set(file.importers);
  for (const each of files) for (const importer of each.importers) files.add(importer);
  return [...files];
}
