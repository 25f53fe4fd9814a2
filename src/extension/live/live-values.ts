// The values that one view's capture gives the lines of its layout.
import * as vscode from "vscode";
import type { LayoutBundle } from "../../project/layout-bundle";
import type { LiveValue, SpotId } from "../../worker/live/protocol";
import type { NodeId } from "../../worker/protocol";
import { CoalescedJob } from "../coalesced-job";
import type { EditorView } from "../editor-view";
import { ask, briefly, MAX_TRIES, settle } from "../ask";

/** The grid and the tree ask first. */
const DELAY_MS = 20;
/** While a search goes on, what it has found is shown after every so many answers. */
const SHOW_EVERY = 20;

const nameOf = ({ source, key }: SpotId): string => `${source} ${key}`;

export class LiveValues implements vscode.Disposable {
  /** The row whose record the values come from. The layout's cursor moves the selection, but never this. */
  anchor?: NodeId;
  /** The lines that read the selected bits. */
  selected: SpotId[] = [];
  /** Whether the selection was made by the layout's cursor. */
  followsCursor = false;
  /** The text that the values were read with. */
  layout?: LayoutBundle;

  private values = new Map<string, LiveValue>();
  private isShown = false;
  private readonly requested = new Set<NodeId>();
  private asked = { values: "", lines: "" };
  private readonly valuesJob = new CoalescedJob(() => this.fetchValues(), DELAY_MS);
  private readonly linesJob = new CoalescedJob(() => this.fetchLines(), DELAY_MS);
  private readonly subscription: vscode.Disposable;

  constructor(
    readonly view: EditorView,
    private readonly onChange: (what: "values" | "lines" | "selection") => void,
  ) {
    this.subscription = view.document.onDidChangeStatus(() => this.refresh());
  }

  valueOf(spot: SpotId): LiveValue | undefined {
    return this.values.get(nameOf(spot));
  }

  /** Nothing is worked out for a layout that is out of sight. */
  setShown(isShown: boolean): void {
    this.isShown = isShown;
    this.refresh();
  }

  viewChanged(): void {
    const { selection, panel } = this.view;
    const row = selection?.row;
    this.followsCursor = !panel.active && row !== undefined && this.requested.has(row);
    if (!this.followsCursor) {
      this.anchor = row;
      if (panel.active) this.requested.clear();
    }
    this.refresh();
  }

  /** Selects the bits whose value a line shows. Of the array that holds the selection, just that element: the view keeps its place. */
  select(spot: SpotId): void {
    const shown = this.valueOf(spot)?.id;
    if (shown === undefined) return;
    const row = this.view.selection?.row ?? "";
    const id = shown + ((row.startsWith(shown) && /^\/\d+(?=\/|$)/.exec(row.slice(shown.length))?.[0]) || "");
    this.requested.add(id);
    this.view.select({ id });
  }

  dispose(): void {
    vscode.Disposable.from(this.subscription, this.valuesJob, this.linesJob).dispose();
  }

  private get wanted(): LiveValues["asked"] {
    const { revision, survey } = this.view.document.decoder;
    return {
      values: JSON.stringify([revision, survey?.done, this.anchor]),
      lines: JSON.stringify([this.view.selection, revision]),
    };
  }

  private refresh(): void {
    if (!this.isShown) return;
    const { wanted, asked } = this;
    if (wanted.values !== asked.values) this.valuesJob.request();
    if (wanted.lines !== asked.lines) this.linesJob.request();
  }

  private async fetchValues(): Promise<void> {
    const { decoder, layout } = this.view.document;
    const request = (this.asked.values = this.wanted.values);
    const bundle = layout.lastGoodBundle;
    if (decoder.revision === undefined || bundle?.entry !== this.layout?.entry) this.show(undefined, []);
    for (let tries = 0; tries < MAX_TRIES && this.wanted.values === request; tries++) {
      const answer = await ask(decoder, "liveValues", this.anchor);
      if (!answer) return;
      const isLast = !answer.pending || tries === MAX_TRIES - 1;
      if (isLast) return this.show(bundle, answer.values);
      // The old values stay until the search has come to their lines.
      const found = answer.values.filter((value) => value.hint || !this.valueOf(value));
      if (tries % SHOW_EVERY === 1) this.show(bundle, [...this.values.values(), ...found]);
    }
  }

  private show(layout: LayoutBundle | undefined, values: LiveValue[]): void {
    const shown = (): string => JSON.stringify([...this.values.values()]);
    const [before, oldLayout] = [shown(), this.layout];
    this.layout = layout;
    this.values = new Map(values.map((value) => [nameOf(value), value]));
    if (layout !== oldLayout || shown() !== before) this.onChange("values");
  }

  private async fetchLines(): Promise<void> {
    const { selection, document } = this.view;
    const isNewSelection = !this.asked.lines.startsWith(JSON.stringify([selection]).slice(0, -1));
    const request = (this.asked.lines = this.wanted.lines);
    const isWanted = (tries: number): boolean => briefly(tries) && this.wanted.lines === request;
    const answer = selection && (await settle(document.decoder, isWanted, "spotsAt", selection));
    if (this.wanted.lines !== request) return;
    this.selected = answer?.spots ?? [];
    this.onChange(isNewSelection ? "selection" : "lines");
  }
}
