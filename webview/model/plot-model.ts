import type { PlotQuery, TableColumn } from "../../src/worker/records/protocol";
import type { Context } from "./context";
import type { SelectionModel } from "./selection-model";
import { Standing } from "./standing";
import type { TableModel } from "./table-model";

export interface SavedPlot extends Partial<PlotQuery> {
  isShown: boolean;
}

/** A plot of the table's rows. */
export class PlotModel {
  readonly points: Standing<"plot">;

  constructor(
    private readonly context: Context,
    private readonly table: TableModel,
    private readonly selection: SelectionModel,
    isTableShown: () => boolean,
    readonly saved: SavedPlot = { isShown: false },
  ) {
    this.points = new Standing(context, "plot", () => {
      const [{ rowsQuery: query }, { x, y }, revision] = [table, this, context.status.treeRevision];
      if (!saved.isShown || !isTableShown() || !query || !y || revision === undefined) return undefined;
      // The guess goes by the rows at hand, and must not change with them.
      if (table.page.answer) saved.y = y.name;
      return {
        args: [query, { x: x?.name, y: y.name, range: saved.range }],
        revision,
      };
    });
  }

  get choices(): TableColumn[] {
    const { table, saved } = this;
    return table.columns.filter(
      (column) => column.isNumeric && (!table.isHidden(column) || [saved.x, saved.y].includes(column.name)),
    );
  }

  /** Undefined for the index. */
  get x(): TableColumn | undefined {
    return this.choices.find(({ name }) => name === this.saved.x);
  }

  /** Until one is chosen, a measurement is likelier to be wanted than a length or a sync word. */
  get y(): TableColumn | undefined {
    const { choices, table } = this;
    const isMeasured = ({ isNumeric, unit }: TableColumn, at: number): boolean =>
      isNumeric && Boolean(unit) && table.hasValues(at);
    return choices.find(({ name }) => name === this.saved.y) ?? table.columns.find(isMeasured) ?? choices.at(0);
  }

  /** With the selected column, if that holds numbers. */
  show(column = this.table.cursor.column): void {
    const chosen = column === undefined ? undefined : this.table.columns.at(column);
    this.set({ isShown: true, ...(chosen?.isNumeric && { y: chosen.name }) });
  }

  set(change: Partial<SavedPlot>): void {
    Object.assign(this.saved, ("x" in change || "isShown" in change) && { range: undefined }, change);
    this.context.changed();
  }

  /** `point` counts among those that are drawn. */
  async select(point: number): Promise<void> {
    const [index, array] = [this.points.answer?.indexes.at(point), this.points.asked?.[0].array];
    if (index !== undefined) await this.selection.selectId(`${array}/${index}`);
  }
}
