// Questions about arrays as tables, and about paths.
import type { Slice } from "../bytes/protocol";
import type { NodeId, Progressive, ValueKind } from "../protocol";

export interface TableQuery {
  array: NodeId;
  /** In the layout language. Empty for all rows. */
  where: string;
  onlyProblems: boolean;
}

export interface TableColumn {
  /** "body.temperature" */
  name: string;
  isNumeric: boolean;
  unit?: string;
  /** For a time: its value times `scale`, less `epoch`, is seconds since 1970. */
  clock?: { scale: number; epoch: number };
}

export interface TableCell {
  id: NodeId;
  text: string;
  kind: ValueKind;
  problem?: string;
}

export interface TableRow {
  /** In the array. */
  index: number;
  id: NodeId;
  hasProblem: boolean;
  /** For the columns that were asked for. Null where the element has no such field. */
  cells: (TableCell | null)[];
}

export interface FilterState extends Slice {
  matches: number;
  /** How many elements have been looked at. */
  tested: number;
  error?: { message: string; column: number };
}

export interface PlotQuery {
  /** Columns, by name. With no `x`, it is the index. */
  x?: string;
  y: string;
  /** Only the points whose x lies between these. */
  range?: [number, number];
}

/** In the order of x. Each slice of the x axis gives its lowest point and its highest. */
export interface PlotPoints {
  xs: number[];
  ys: number[];
  /** Of each point's element. */
  indexes: number[];
}

export interface NamedNode {
  id: NodeId;
  path: string;
}

export interface RecordsApi {
  /** The arrays that a table could show, the likeliest for this selection first. */
  arraysNear(selected: NodeId): Progressive & { arrays: NamedNode[] };
  /** Absent if it is no array. */
  tableColumns(array: NodeId): Progressive & { table?: { path: string; columns: TableColumn[] } };
  /** Looks at more elements. The other questions go by those that have been looked at. */
  filter(query: TableQuery): FilterState;
  tableRows(
    query: TableQuery,
    first: number,
    count: number,
    columns: [first: number, end: number],
  ): Progressive & { total: number; rows: TableRow[] };
  /** Absent if the filter leaves the element out. */
  tableRowOf(query: TableQuery, index: number): { row?: number };
  plot(query: TableQuery, plot: PlotQuery): Slice & PlotPoints;
  /** The field at a path, and those that a longer path could reach. */
  fieldsByPath(
    path: string,
  ): Progressive & { fields: (NamedNode & { value: string; isExact: boolean })[]; error?: string };
  json(id: NodeId): Progressive & { text?: string; refusal?: string };
}
