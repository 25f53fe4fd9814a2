import { ByteOutput } from "../../display/byte-output";
import { writeJson } from "../../display/export";
import type { Node } from "../../engine/nodes/node";
import { checkQuery, type Query } from "../../language/check/query";
import { columnName, columnsOf, type Column } from "../../language/columns";
import type { Diagnostic } from "../../language/diagnostics";
import { checkBundle, type LayoutBundle } from "../../project/layout-bundle";
import { LastWork } from "../last-work";
import type { NodeId } from "../protocol";
import type { SessionView } from "../session-view";
import { Extremes } from "./extremes";
import { IndexSet } from "./index-set";
import { RecordPass } from "./pass";
import { fieldsByPath } from "./paths";
import type { FilterState, PlotQuery, RecordsApi, TableQuery } from "./protocol";
import { arraysNear, describeColumn, named, rowOf } from "./table";

const MOST_COPIED_BYTES = 16 * 2 ** 20;
const COPYING_MS = 3000;
const TOO_LONG = Symbol("too long");

type Answer<Name extends keyof RecordsApi> = ReturnType<RecordsApi[Name]>;
type Filter = { pass: RecordPass; matches: IndexSet } | Diagnostic;

const isFiltered = ({ where, onlyProblems }: TableQuery): boolean => onlyProblems || where.trim() !== "";

export function queryOf(
  layout: LayoutBundle,
  { array }: Node,
  { where, onlyProblems }: TableQuery,
  columns?: string[][],
): Query | Diagnostic {
  if (!array) throw new Error("only an array has records");
  return checkQuery(checkBundle(layout), array.type.element, { where, onlyProblems, columns });
}

export class RecordQueries implements RecordsApi {
  private readonly filters: LastWork<Filter>;
  private readonly plots: LastWork<{ pass: RecordPass; extremes: Extremes } | undefined>;
  private readonly columns = new LastWork<Column[]>();

  /** `grownFrom` answered for the same file, when it was shorter. What it found in the array `grown` still holds. */
  constructor(
    private readonly session: SessionView,
    grownFrom?: RecordQueries,
    private readonly grown?: NodeId,
  ) {
    this.filters = new LastWork(grownFrom?.filters);
    this.plots = new LastWork(grownFrom?.plots);
  }

  arraysNear(selected: NodeId): Answer<"arraysNear"> {
    const { tree } = this.session;
    return this.session.answer(() => ({ arrays: arraysNear(tree, tree.node(selected, true) ?? tree.root) }));
  }

  tableColumns(id: NodeId): Answer<"tableColumns"> {
    const { array, pending } = this.find(id);
    return { pending, table: array && { path: named(array).path, columns: this.columnsOf(array).map(describeColumn) } };
  }

  filter(query: TableQuery): FilterState {
    const { array, pending } = this.find(query.array);
    const nothing = { pending, progress: 0, matches: 0, tested: 0 };
    if (!array) return nothing;
    const filter = this.filterOf(array, query);
    if ("message" in filter) return { ...nothing, error: { message: filter.message, column: filter.column } };
    const { pass, matches } = filter;
    pass.advance();
    return { pending: !pass.isDone, progress: pass.progress, matches: matches.size, tested: pass.tested };
  }

  tableRows(query: TableQuery, first: number, count: number, [from, to]: [number, number]): Answer<"tableRows"> {
    const { tree, problems } = this.session;
    const { array, pending } = this.find(query.array);
    if (!array) return { pending, total: 0, rows: [] };
    const matches = this.matchesOf(array, query);
    const columns = this.columnsOf(array);
    const holders = new Set(columns.flatMap(({ steps }) => steps.map((_, length) => steps.slice(0, length).join("."))));
    const isHolder = (steps: string[]): boolean => holders.has(steps.join("."));
    return this.session.answer(() => {
      const rows = [];
      for (let row = first; row < first + count; row++) {
        const index = matches ? matches.at(row) : row;
        const element = index === undefined ? undefined : tree.attempt(() => array.element(index));
        if (!element) break;
        rows.push(rowOf(tree, problems, element, columns.slice(from, to), isHolder));
      }
      return { rows, total: matches?.size ?? tree.children(array).elements };
    });
  }

  tableRowOf(query: TableQuery, index: number): { row?: number } {
    const { array } = this.find(query.array);
    const matches = array && this.matchesOf(array, query);
    return { row: matches ? matches.placeOf(index) : index };
  }

  plot(query: TableQuery, plot: PlotQuery): Answer<"plot"> {
    const { tree, source, layout } = this.session;
    const { array, pending } = this.find(query.array);
    const [least, most] = plot.range ?? [-Infinity, Infinity];
    const isStretch = plot.range !== undefined && plot.x === undefined;
    const start = this.session.answer(() => ({
      cursor: isStretch
        ? tree.attempt(() => tree.machine.run({}, () => array?.array?.seek(Math.max(0, Math.floor(least)))))
        : undefined,
    }));
    const nothing = { pending: pending || start.pending, progress: 0, xs: [], ys: [], indexes: [] };
    if (!array || nothing.pending) return nothing;

    const work = this.plots.of([query, plot], (earlier) => {
      const columns = [plot.y, plot.x ?? plot.y].map((name) =>
        this.columnsOf(array).find((column) => columnName(column) === name),
      );
      const resumed = query.array === this.grown ? earlier : undefined;
      const checked = columns.includes(undefined)
        ? undefined
        : (resumed?.pass.query ??
          queryOf(
            layout,
            array,
            query,
            columns.flatMap((column) => (column ? [column.steps] : [])),
          ));
      if (!checked || "message" in checked) return undefined;
      const extremes = resumed?.extremes ?? new Extremes();
      // The element before belongs to the tree's decoding, so a chain of them is read from the start.
      const from = resumed?.pass.settled ?? (start.cursor?.previous === undefined ? start.cursor : undefined);
      const pass = new RecordPass(
        source,
        array,
        checked,
        (answer, index) => {
          const x = plot.x === undefined ? index : toNumber(answer[1]);
          if (x >= least && x <= most) extremes.add(x, toNumber(answer[0]), index);
        },
        { from, endIndex: isStretch ? Math.floor(most) + 1 : undefined },
      );
      return { pass, extremes };
    });
    if (!work) return nothing;
    work.pass.advance();
    return { pending: !work.pass.isDone, progress: work.pass.progress, ...work.extremes.points };
  }

  fieldsByPath(path: string): Answer<"fieldsByPath"> {
    const { tree } = this.session;
    return this.session.answer(() => tree.attempt(() => fieldsByPath(tree.root, path)) ?? { fields: [] });
  }

  json(id: NodeId): Answer<"json"> {
    const { tree } = this.session;
    const { node, pending } = this.session.answer(() => ({ node: tree.node(id) }));
    if (!node) return { pending, refusal: "No field is selected." };
    const parts: Buffer[] = [];
    const until = performance.now() + COPYING_MS;
    let length = 0;
    const output = new ByteOutput((bytes) => {
      parts.push(Buffer.from(bytes));
      if ((length += bytes.length) > MOST_COPIED_BYTES) throw TOO_LONG;
    });
    try {
      tree.machine.interrupt(Infinity, () => {
        tree.machine.onTick = () => {
          if (performance.now() > until) throw TOO_LONG;
        };
        writeJson(node, tree.machine, output);
      });
      output.flush();
      return { pending: false, text: Buffer.concat(parts).toString().trimEnd() };
    } catch (thrown) {
      if (thrown !== TOO_LONG) throw thrown;
      return { pending: false, refusal: "That is too much to copy. Export writes it to a file." };
    }
  }

  private find(id: NodeId): { array?: Node; pending: boolean } {
    const { node, pending } = this.session.answer(() => ({ node: this.session.tree.node(id) }));
    return { array: node?.array ? node : undefined, pending: pending && !node };
  }

  private columnsOf({ array }: Node): Column[] {
    return array ? this.columns.of(array.type.id, () => columnsOf(array.type.element)) : [];
  }

  /** Undefined if every element is a row. */
  private matchesOf(array: Node, query: TableQuery): IndexSet | undefined {
    const filter = isFiltered(query) ? this.filterOf(array, query) : undefined;
    return filter && ("message" in filter ? new IndexSet() : filter.matches);
  }

  private filterOf(array: Node, query: TableQuery): Filter {
    return this.filters.of(query, (earlier) => {
      const resumed = query.array === this.grown && earlier && "pass" in earlier ? earlier : undefined;
      // Its compiled code goes with it, and a file may grow many times a second.
      const checked = resumed?.pass.query ?? queryOf(this.session.layout, array, query);
      if ("message" in checked) return checked;
      const [matches, from] = [resumed?.matches ?? new IndexSet(), resumed?.pass.settled];
      matches.truncate(from?.index ?? 0);
      const pass = new RecordPass(this.session.source, array, checked, (_, index) => matches.add(index), { from });
      // Rows may be asked for first, and should not vanish for a moment at each edit.
      pass.advance();
      return { matches, pass };
    });
  }
}

/** A number too long for a double comes as digits. Another arm may hold text, or nothing, at the same path. */
function toNumber(value: unknown): number {
  if (typeof value === "string") return /^-?\d+(\.\d+)?$/.test(value) ? Number(value) : NaN;
  return typeof value === "object" ? NaN : Number(value);
}
