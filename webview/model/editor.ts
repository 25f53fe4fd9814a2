import type { DocumentStatus, FirstScreen, ViewCommand } from "../../src/extension/view-protocol";
import { byteOf, cellAt } from "../pure/bit-ranges";
import type { GridMode } from "../pure/grid-geometry";
import { ByteEditing, type SavedTyping } from "./byte-editing";
import { copyAs } from "./clipboard";
import type { Context } from "./context";
import { EndKeeper } from "./end-keeper";
import { FindModel, type SavedFind } from "./find-model";
import { GridModel, type SavedGrid } from "./grid-model";
import type { Host } from "./host";
import { HoverModel } from "./hover-model";
import { InspectorModel } from "./inspector-model";
import { Notices } from "./notices";
import { OverviewModel, type SavedOverview } from "./overview-model";
import { PlotModel, type SavedPlot } from "./plot-model";
import { ProblemStepper } from "./problem-stepper";
import { SelectionModel, type Selection } from "./selection-model";
import { TableModel, type SavedTable } from "./table-model";
import { TreeModel, type SavedTree } from "./tree-model";
import { ValueEditing } from "./value-editing";

/** The grid's share of the editor, where the user has moved the sash. */
export interface Split {
  sideBySide?: number;
  stacked?: number;
}

/** What stands beside the grid. */
export type Pane = "tree" | "table" | "inspector";

/** VS Code keeps this while the view is hidden and across restarts. A state of another version is dropped. */
interface SavedState {
  version: typeof STATE_VERSION;
  grid: SavedGrid;
  tree: SavedTree;
  selection?: Selection;
  typing?: SavedTyping;
  split: Split;
  pane?: Pane;
  find?: SavedFind;
  overview?: SavedOverview;
  table?: SavedTable;
  plot?: SavedPlot;
}

const STATE_VERSION = 1;

/** All that one view knows. Components draw it and call its models; they keep no state that matters. */
export class Editor implements Context {
  readonly grid: GridModel;
  readonly tree: TreeModel;
  readonly selection: SelectionModel;
  readonly problems: ProblemStepper;
  readonly hover = new HoverModel(this);
  readonly notices = new Notices(this);
  readonly typing: ByteEditing;
  readonly values: ValueEditing;
  readonly find: FindModel;
  readonly overview: OverviewModel;
  readonly inspector: InspectorModel;
  readonly table: TableModel;
  readonly plot: PlotModel;
  readonly split: Split;
  pane: Pane;
  /** Until it has been drawn and has taken the focus, or the user has gone on to something else. */
  paneToFocus?: Pane;

  private readonly listeners = new Set<() => void>();
  private isSaveQueued = false;
  private lastSaved = "";
  private lastShared?: string;

  constructor(
    readonly host: Host,
    public status: DocumentStatus,
    first?: FirstScreen,
  ) {
    const stored = host.vscode.getState() as Partial<SavedState> | undefined;
    const saved = stored?.version === STATE_VERSION ? stored : {};
    this.grid = new GridModel(this, saved.grid);
    this.tree = new TreeModel(this, saved.tree);
    this.selection = new SelectionModel(this, this.grid, this.tree, saved.selection);
    this.problems = new ProblemStepper(this, this.grid, this.selection);
    this.typing = new ByteEditing(this, this.grid, this.selection, this.notices, saved.typing);
    this.values = new ValueEditing(this, this.selection, this.tree, this.notices);
    this.split = saved.split ?? {};
    this.pane = saved.pane ?? "tree";
    this.find = new FindModel(this, this.grid, this.selection, saved.find);
    this.overview = new OverviewModel(this, this.grid, saved.overview);
    this.inspector = new InspectorModel(this, this.grid, this.selection, () => this.pane === "inspector");
    this.table = new TableModel(this, this.selection, () => this.pane === "table", saved.table);
    this.plot = new PlotModel(this, this.table, this.selection, () => this.pane === "table", saved.plot);
    for (const keeper of [this.grid, this.tree, this.table].map((pane) => new EndKeeper(pane)))
      this.subscribe(() => keeper.update(this.status.file.isFollowing));
    if (first) this.grid.startWith(first);
    this.reload();
    if (first?.tree) this.tree.startWith(first.tree);
  }

  get hasTree(): boolean {
    return this.status.treeRevision !== undefined;
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener();
    if (this.isSaveQueued) return;
    this.isSaveQueued = true;
    queueMicrotask(() => this.save());
  }

  setStatus(status: DocumentStatus): void {
    const identity = ({ file, treeRevision, searching }: DocumentStatus): string =>
      `${file.revision} ${treeRevision} ${searching}`;
    const isReloaded = identity(status) !== identity(this.status);
    const { revision, revisited } = this.status.file;
    // A growing file is checked anew many times a second, and the header would blink.
    const isBetweenReports = status.file.isFollowing && status.treeRevision !== undefined && !status.survey;
    this.status = isBetweenReports ? { ...status, survey: this.status.survey } : status;
    if (status.file.revisited?.count !== revisited?.count) this.showRevisited();
    if (isReloaded) return this.reload(status.file.revision !== revision);
    this.tree.recount();
    this.grid.refresh();
  }

  setMode(mode: GridMode): void {
    const { cursor } = this.selection;
    const showedCursor = this.grid.isVisible(cursor);
    this.hover.hide();
    this.grid.setMode(mode);
    if (showedCursor) this.grid.reveal(cellAt(cursor, 1));
  }

  async showPane(pane: Pane): Promise<void> {
    const { selection, tree } = this;
    this.hover.hide();
    if (pane === "table") await this.table.showSelectedArray();
    if (pane !== "tree") tree.resize(0);
    this.pane = pane;
    this.changed();
    if (pane !== "tree") return;
    // The tree can scroll to the selection only once it has been drawn, and knows its height.
    for (let frames = 0; frames < 2; frames++) await new Promise(requestAnimationFrame);
    if (selection.field) await tree.reveal(selection.field, selection.gesture.watch());
  }

  run(command: ViewCommand): void {
    const commands: Record<ViewCommand, () => unknown> = {
      goToDefinition: () => this.host.call.openLayout(this.selection.field?.definition),
      nextProblem: () => this.problems.step(1),
      previousProblem: () => this.problems.step(-1),
      sendToBench: () => {
        const { kind, ranges = [], row } = this.selection.current ?? {};
        return this.host.call.sendToBench(this.grid.space, ranges, kind === "field" ? row : undefined);
      },
      toggleBits: () => this.setMode(this.grid.saved.mode === "hex" ? "bits" : "hex"),
      selectTextEncoding: () => this.grid.selectEncoding(),
      editValue: () => this.editValue(),
      fixValue: () => this.values.fix(),
      goTo: () => this.goTo(),
      find: () => this.find.open(),
      findNext: () => this.find.step(1),
      findPrevious: () => this.find.step(-1),
      showTree: () => this.enterPane("tree"),
      showTable: () => this.enterPane("table"),
      showInspector: () => this.showPane("inspector"),
      plot: () => this.showPlot(),
      toggleOverview: () => this.overview.set({ isShown: !this.overview.saved.isShown }),
      toggleFollow: () => this.host.call.setFollowing(!this.status.file.isFollowing),
      copyAs: () => copyAs(this),
      export: () => this.export(),
    };
    this.paneToFocus = undefined;
    commands[command]();
  }

  /** For the keyboard. The inspector has no such need: it follows the grid's cursor. */
  private async enterPane(pane: "tree" | "table"): Promise<void> {
    this.paneToFocus = pane;
    await this.showPane(pane);
  }

  /** A value is edited in its row of the tree. */
  private async editValue(): Promise<void> {
    if (this.pane !== "tree") await this.showPane("tree");
    await this.values.start();
  }

  private async showPlot(): Promise<void> {
    await this.showPane("table");
    // The columns may not have come yet, but the end of a field's path is its column's name.
    const column = this.table.selectedIndex === undefined ? "" : this.selection.field?.path.replace(/.*\]\.?/, "");
    this.plot.set({ isShown: true, ...(column && { y: column }) });
  }

  private async export(): Promise<void> {
    const table = this.pane === "table" ? this.table : undefined;
    if (table?.filter.answer?.error) return this.notices.show("warning", "Mend the filter first, or empty it.");
    await this.host.call.export(this.selection.shared, table?.query);
  }

  private async goTo(): Promise<void> {
    const { grid, selection } = this;
    const { offsetBase } = this.status.settings;
    const target = await this.host.call.pickTarget({
      cursor: selection.cursor,
      size: grid.size,
      base: grid.base,
      offsetBase,
    });
    if (!target) return;
    if ("id" in target) return selection.selectId(target.id);
    const { start, end } = target.range;
    if (end - start === 1) this.setMode("bits");
    await selection.selectCell(cellAt(start, grid.geometry.cells.bitsPerCell));
  }

  /** An undo or a redo in this view brings its bytes into sight, and takes the grid's cursor along. */
  private showRevisited(): void {
    const offset = this.status.file.revisited?.offset;
    if (offset === undefined || this.grid.saved.opened || !document.hasFocus()) return;
    const cell = cellAt(8 * offset, this.typing.bitsPerStep);
    const isInByte = byteOf(this.selection.cursor) === offset;
    if (document.activeElement?.closest("bitfmt-grid") && !isInByte) void this.selection.selectCell(cell);
    else this.grid.reveal(cell);
  }

  private reload(dataChanged = false): void {
    this.grid.refresh();
    this.tree.reload();
    this.hover.reload();
    void this.selection.reload(dataChanged, this.typing.unanswered > 0);
  }

  private save(): void {
    this.isSaveQueued = false;
    const state: SavedState = {
      version: STATE_VERSION,
      grid: this.grid.saved,
      tree: this.tree.saved,
      selection: this.selection.current,
      typing: this.typing.saved,
      split: this.split,
      pane: this.pane,
      find: this.find.saved,
      overview: this.overview.saved,
      table: this.table.saved,
      plot: this.plot.saved,
    };
    const text = JSON.stringify(state);
    if (text !== this.lastSaved) this.host.vscode.setState(state);
    this.lastSaved = text;

    const { shared } = this.selection;
    if (JSON.stringify(shared) !== this.lastShared) void this.host.call.selectionChanged(shared);
    this.lastShared = JSON.stringify(shared);
  }
}
