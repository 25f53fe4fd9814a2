import type { ProblemStop } from "../../src/worker/protocol";
import type { Context } from "./context";
import { FILE_SPACE, type GridModel } from "./grid-model";
import type { SelectionModel } from "./selection-model";

/** Steps through the data's problems, from the cursor, wrapping round at either end. */
export class ProblemStepper {
  private last?: { stop: ProblemStop; revision: number | undefined };

  constructor(
    private readonly context: Context,
    private readonly grid: GridModel,
    private readonly selection: SelectionModel,
  ) {}

  /** The problem last stepped to, while its field is still the one selected. */
  get current(): ProblemStop | undefined {
    const { last } = this;
    if (!last || last.revision !== this.context.status.treeRevision) return undefined;
    return last.stop.field.id === this.selection.current?.row ? last.stop : undefined;
  }

  async step(direction: 1 | -1): Promise<void> {
    const { host, status } = this.context;
    const count = status.survey?.reachableProblems ?? 0;
    if (count === 0) return;
    const isWanted = this.selection.gesture.begin();
    const index = this.current ? this.current.index + direction : await this.indexFromCursor(direction);
    const stop = (await host.settle(isWanted, "problem", (index + count) % count))?.stop;
    if (!stop) return;
    this.last = { stop, revision: status.treeRevision };
    await this.selection.selectField(stop.field, isWanted);
  }

  private async indexFromCursor(direction: 1 | -1): Promise<number> {
    const cursor = this.grid.space === FILE_SPACE ? this.selection.cursor : 0;
    const next = (await this.context.host.query("problemIndexAt", cursor)) ?? 0;
    return direction === 1 ? next : next - 1;
  }
}
