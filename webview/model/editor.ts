import type { DocumentStatus, ViewCommand } from "../../src/extension/view-protocol";
import { cellAt } from "../pure/bit-ranges";
import type { GridMode } from "../pure/grid-geometry";
import type { Context } from "./context";
import { GridModel, type SavedGrid } from "./grid-model";
import type { Host } from "./host";
import { HoverModel } from "./hover-model";
import { ProblemStepper } from "./problem-stepper";
import { SelectionModel, type Selection } from "./selection-model";
import { TreeModel, type SavedTree } from "./tree-model";

/** The grid's share of the editor, where the user has moved the sash. */
export interface Split {
  sideBySide?: number;
  stacked?: number;
}

/** VS Code keeps this while the view is hidden and across restarts. A state of another version is dropped. */
interface SavedState {
  version: typeof STATE_VERSION;
  grid: SavedGrid;
  tree: SavedTree;
  selection?: Selection;
  split: Split;
}

const STATE_VERSION = 1;

/** All that one view knows. Components draw it and call its models; they keep no state that matters. */
export class Editor implements Context {
  readonly grid: GridModel;
  readonly tree: TreeModel;
  readonly selection: SelectionModel;
  readonly problems: ProblemStepper;
  readonly hover = new HoverModel(this);
  readonly split: Split;

  private readonly listeners = new Set<() => void>();
  private isSaveQueued = false;
  private lastSaved = "";

  constructor(
    readonly host: Host,
    public status: DocumentStatus,
  ) {
    const stored = host.vscode.getState() as Partial<SavedState> | undefined;
    const saved = stored?.version === STATE_VERSION ? stored : {};
    this.grid = new GridModel(this, saved.grid);
    this.tree = new TreeModel(this, saved.tree);
    this.selection = new SelectionModel(this, this.grid, this.tree, saved.selection);
    this.problems = new ProblemStepper(this, this.grid, this.selection);
    this.split = saved.split ?? {};
    this.reload();
  }

  get hasTree(): boolean {
    return this.status.treeRevision !== undefined;
  }

  /** Returns what ends the subscription. */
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
    this.status = status;
    if (isReloaded) return this.reload();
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

  run(command: ViewCommand): void {
    const commands: Record<ViewCommand, () => unknown> = {
      goToDefinition: () => this.host.call.openLayout(this.selection.field?.definition),
      nextProblem: () => this.problems.step(1),
      previousProblem: () => this.problems.step(-1),
      toggleBits: () => this.setMode(this.grid.saved.mode === "hex" ? "bits" : "hex"),
    };
    commands[command]();
  }

  private reload(): void {
    this.grid.refresh();
    this.tree.reload();
    this.hover.reload();
    void this.selection.reload();
  }

  private save(): void {
    this.isSaveQueued = false;
    const state: SavedState = {
      version: STATE_VERSION,
      grid: this.grid.saved,
      tree: this.tree.saved,
      selection: this.selection.current,
      split: this.split,
    };
    const text = JSON.stringify(state);
    if (text !== this.lastSaved) this.host.vscode.setState(state);
    this.lastSaved = text;
  }
}
