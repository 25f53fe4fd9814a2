// Entries as a tree of items, with their names in the layout, their sizes, and what they refer to.
import { refuse } from "../importer";
import { claimName } from "../layout-text";
import type { Entry } from "./entries";
import { storageOf, type Machine, type Storage } from "./storage";

export interface Item extends Entry {
  parent?: Item;
  children: Item[];
  /** The level 88 entries. */
  conditions: Entry[];
  /** Its name in the layout. */
  field: string;
  /** Absent for a group. */
  storage?: Storage;
  /** The most that it takes, with all its occurrences. */
  bytes: number;
  /** The item whose bytes it redefines, and the items that redefine its own. */
  base?: Item;
  views: Item[];
  /** The expression for its DEPENDING ON. */
  count?: string;
  /** The bounds that tables put on it, as their count. */
  bounds?: { min: number; max: number };
}

const newItem = (entry: Entry): Item => ({ ...entry, children: [], conditions: [], views: [], field: "_", bytes: 0 });

export const descendants = (item: Item): Item[] => item.children.flatMap((child) => [child, ...descendants(child)]);
const ancestors = ({ parent }: Item): Item[] => (parent ? [parent, ...ancestors(parent)] : []);

/** The room that an item and its views share. */
export const roomOf = (item: Item): number => Math.max(item.bytes, ...item.views.map(({ bytes }) => bytes));

/** The item that holds all others. Several records at level 01 are views of the same bytes, as they are in a file. */
export function buildRecord(entries: Entry[], machine: Machine): Item {
  const top = newItem({ level: 0, line: 1, comments: [] });
  let last = top;
  for (const entry of entries) {
    if (entry.level === 88) {
      if (last === top || !entry.name || !entry.values)
        refuse(entry.line, "Level 88 names a VALUE of the item above it.");
      last.conditions.push(entry);
      continue;
    }
    const parent = [last, ...ancestors(last)].find(({ level }) => level < entry.level) ?? top;
    if (parent.picture)
      refuse(entry.line, `${parent.name ?? "FILLER"} has a picture, so it cannot have entries below it.`);
    if (entry.level === 1 && top.children[0]?.level > 1)
      refuse(entry.line, "The entries above this belong to no record.");
    parent.children.push((last = { ...newItem(entry), parent }));
  }
  if (top.children.length === 0) refuse(1, "There is no entry here, such as '05 NAME PIC X(10).'");
  measure(top, machine);
  const all = descendants(top);
  for (const item of all) if (item.occurs?.dependingOn) findCount(item, item.occurs.dependingOn, all);
  const [only, another] = top.children;
  return only.level === 1 && !another && !only.storage && !only.occurs ? only : top;
}

function measure(item: Item, machine: Machine): void {
  const taken = new Set<string>();
  let base: Item | undefined;
  for (const child of item.children) {
    child.usage ??= item.usage;
    if (child.children.length > 0 || child.picture?.startsWith("S")) child.sign ??= item.sign;
    measure(child, machine);
    if (child.redefines !== undefined || (child.level === 1 && base)) {
      const named = [base, ...(base?.views ?? [])].some((other) => other?.name === child.redefines);
      if (!base || !(named || child.level === 1 || (child.redefines === "FILLER" && !base.name)))
        refuse(
          child.line,
          `${child.redefines} is not the item just before this one, at its level, so it cannot be redefined.`,
        );
      child.base = base;
      base.views.push(child);
    } else base = child;
  }
  for (const child of item.children) {
    const isNeeded = child.name ?? (child.views.length > 0 || descendants(child).some(({ name }) => name));
    const spelled = (child.name ?? "FILLER").replaceAll(":", "").replace(/\W/g, "_").replace(/^\d/, "_$&");
    if (isNeeded) child.field = claimName(spelled, taken, "_");
  }
  if (item.children.length === 0) item.storage = storageOf(item, machine);
  const each = item.storage?.bytes ?? item.children.reduce((sum, child) => sum + (child.base ? 0 : roomOf(child)), 0);
  item.bytes = each * (item.occurs?.max ?? 1);
  if (item.bytes > 2 ** 40) refuse(item.line, "This item would take more than a terabyte.");
}

function findCount(table: Item, [name, ...qualifiers]: string[], all: Item[]): void {
  const { line, occurs = { min: 0, max: 0 } } = table;
  const around = ancestors(table);
  const shared = (item: Item): number => around.findIndex((group) => ancestors(item).includes(group));
  const named = all
    .slice(0, all.indexOf(table))
    .filter(
      (item) => item.name === name && qualifiers.every((group) => ancestors(item).some((it) => it.name === group)),
    )
    .sort((a, b) => shared(a) - shared(b));
  const [count, rival] = named;
  if (!count) refuse(line, `DEPENDING ON names ${name}, which does not come before it in the record.`);
  if (rival && shared(rival) === shared(count)) refuse(line, `There are several ${name}. Say which, with OF.`);
  if (!count.storage?.isWhole) refuse(line, `DEPENDING ON names ${name}, which is not a whole number.`);
  const path = [count, ...ancestors(count)].filter((item) => !around.includes(item)).reverse();
  if (path.some((item) => item.occurs)) refuse(line, `DEPENDING ON names ${name}, which is in another table.`);
  const isHidden = around
    .slice(0, shared(count))
    .some(({ children }) => children.some(({ field }) => field === path[0].field));
  if (isHidden) refuse(line, `DEPENDING ON cannot reach ${name}: a nearer item is also called ${path[0].name}.`);
  table.count = path.map(({ field }) => field).join(".");
  count.bounds = {
    min: Math.max(count.bounds?.min ?? 0, occurs.min),
    max: Math.min(count.bounds?.max ?? Infinity, occurs.max),
  };
}
