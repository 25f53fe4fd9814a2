import type { BirpcReturn } from "birpc";
import { changeSettings, splitHead, type SettingChanges } from "../../src/analysis/bench/bits-file";
import { withAdjustment, type Adjustment } from "../../src/analysis/bench/code-line";
import type { Pasted } from "../../src/analysis/bench/pasted";
import type { BenchRow } from "../../src/analysis/bench/rows";
import type { SettingName } from "../../src/analysis/bench/settings";
import type { BenchHostApi, BenchViewApi } from "../../src/extension/bench/bench-protocol";
import { Sheet } from "./sheet";
import { Tools } from "./tools";

/** A field on screen: its row, its line of the format, and its place on that line. */
export interface Place {
  row: number;
  line: number;
  column: number;
}

/** How one view shows the bench. VS Code keeps this while the view is hidden. */
export interface ViewState {
  mode: "fields" | "table";
  showsInput: boolean;
  showsStages: boolean;
  /** How to align, while there is no pattern to say so. */
  align: "sync" | "preamble";
  scrollTop: number;
  cursor?: Place;
}

interface StateStore {
  getState(): unknown;
  setState(state: unknown): void;
}

/** All that one view knows. Every change to the bench is a change to its text. */
export class Bench {
  sheet: Sheet;
  /** The settings at the top of the file, and the rest, which is what the box of captures holds. */
  parts: ReturnType<typeof splitHead>;
  /** What is in the settings' boxes as it was typed: the file has no trace of an empty box, or of a default. */
  drafts: Partial<Record<SettingName, string>> = {};
  hover?: { place: Place; anchor: DOMRect };
  readonly view: ViewState;
  readonly tools = new Tools(this);
  private pendingEdits = 0;
  private readonly listeners = new Set<() => void>();

  constructor(
    readonly host: BirpcReturn<BenchHostApi, BenchViewApi>,
    private readonly store: StateStore,
    text: string,
  ) {
    const saved = store.getState() as Partial<ViewState> | undefined;
    this.view = { mode: "fields", showsInput: true, showsStages: false, align: "preamble", scrollTop: 0, ...saved };
    this.sheet = new Sheet(text);
    this.parts = splitHead(text);
    this.tools.refreshTable();
  }

  get selectedRow(): BenchRow | undefined {
    return this.view.cursor && this.sheet.rows[this.view.cursor.row];
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  show(changes: Partial<ViewState>): void {
    this.store.setState(Object.assign(this.view, changes));
    if (changes.mode) this.tools.refreshTable();
    this.changed();
  }

  /** Nothing but the rows needs drawing again, and they do that themselves. */
  scrolled(scrollTop: number): void {
    this.store.setState(Object.assign(this.view, { scrollTop }));
  }

  setHover(hover: Bench["hover"]): void {
    if (!hover && !this.hover) return;
    this.hover = hover;
    this.changed();
  }

  /** After an undo, or an edit made elsewhere. An edit that is still on its way will replace that text. */
  receive(text: string): void {
    if (this.pendingEdits > 0) return;
    this.drafts = {};
    this.take(text);
  }

  setCaptures(body: string): void {
    this.edit(this.parts.head + body, { ...this.parts, body });
  }

  change(changes: SettingChanges): void {
    for (const [name, value] of Object.entries(changes)) this.drafts[name as SettingName] = String(value);
    this.edit(changeSettings(this.sheet.text, changes));
  }

  adjust({ line, capture }: BenchRow, changes: Partial<Adjustment>): void {
    const lines = this.sheet.text.split("\n");
    lines[line - 1] = withAdjustment(lines[line - 1], { ...capture.code.adjustment, ...changes });
    this.edit(lines.join("\n"));
  }

  /** The rows go on lines of their own, in the place of this part of the captures. */
  import({ codes, settings }: Pasted, start = this.parts.body.length, end = start): void {
    const { head, body } = this.parts;
    const [before, after] = [body.slice(0, start), body.slice(end)];
    const rows = codes.map((code) => `${code}\n`).join("");
    const lead = before === "" || before.endsWith("\n") ? "" : "\n";
    this.drafts = {};
    this.edit(changeSettings(head + before + lead + rows + after.replace(/^\n/, ""), settings));
  }

  private edit(text: string, parts = splitHead(text)): void {
    this.take(text, parts);
    this.pendingEdits++;
    void this.host.setText(text).then((other) => {
      this.pendingEdits--;
      if (typeof other === "string") this.receive(other);
    });
  }

  private take(text: string, parts = splitHead(text)): void {
    const before = this.sheet;
    this.sheet = new Sheet(text, before);
    this.parts = parts;
    this.hover = undefined;
    if (before.bits !== this.sheet.bits || before.settings.layout !== this.sheet.settings.layout)
      this.tools.refreshTable();
    this.changed();
  }
}
