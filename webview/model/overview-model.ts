import type { Context } from "./context";
import { FILE_SPACE, type GridModel } from "./grid-model";
import { Standing } from "./standing";

export interface SavedOverview {
  isShown: boolean;
  measure: "entropy" | "classes";
}

export class OverviewModel {
  readonly picture: Standing<"overview">;
  readonly marks: Standing<"marks">;

  constructor(
    private readonly context: Context,
    grid: GridModel,
    readonly saved: SavedOverview = { isShown: false, measure: "entropy" },
  ) {
    this.picture = new Standing(context, "overview", () =>
      saved.isShown ? { args: [grid.space, grid.encoding.name], revision: grid.revision } : undefined,
    );
    this.marks = new Standing(context, "marks", () => {
      const { treeRevision, survey } = context.status;
      const hasMarks = saved.isShown && treeRevision !== undefined && grid.space === FILE_SPACE;
      return hasMarks ? { args: [], revision: [treeRevision, survey?.progress] } : undefined;
    });
  }

  set(change: Partial<SavedOverview>): void {
    Object.assign(this.saved, change);
    this.context.changed();
  }
}
