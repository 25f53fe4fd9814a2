import type { NodeId, ValueForm } from "../../src/worker/protocol";
import type { Context } from "./context";
import type { Notices } from "./notices";
import type { SelectionModel } from "./selection-model";
import type { TreeModel } from "./tree-model";

export type OpenValue = Exclude<ValueForm, { refusal: string }> & {
  id: NodeId;
  /** Why what was last entered was refused. */
  refusal?: string;
  isBusy?: boolean;
};

/** Editing the selected field as its value. */
export class ValueEditing {
  open?: OpenValue;

  constructor(
    private readonly context: Context,
    private readonly selection: SelectionModel,
    private readonly tree: TreeModel,
    private readonly notices: Notices,
  ) {}

  async start(): Promise<void> {
    const { host, status } = this.context;
    const id = this.selection.current?.row;
    if (status.file.readOnly) return this.notices.show("warning", status.file.readOnly);
    if (id === undefined) return this.notices.show("info", "Select a field first.");
    const isWanted = (): boolean => this.selection.current?.row === id;
    const form = (await host.settle(isWanted, "valueForm", id))?.form;
    if (!form) return;
    if ("refusal" in form) return this.notices.show("warning", form.refusal);
    const index = await this.tree.indexOf(id, isWanted);
    if (index === undefined) return;
    this.open = { ...form, id };
    this.tree.revealIndex(index);
  }

  /** A refused value stays in its box, to be put right. */
  async enter(text: string): Promise<void> {
    const { open } = this;
    if (!open || open.isBusy) return;
    open.isBusy = true;
    const outcome = await this.context.host.call.editField(open.id, text);
    open.isBusy = false;
    if (outcome.refusal && this.open === open) return this.setRefusal(outcome.refusal);
    if (this.open === open) this.close();
    this.notices.report(outcome);
  }

  setRefusal(refusal: string | undefined): void {
    if (this.open) this.open.refusal = refusal;
    this.context.changed();
  }

  close(): void {
    this.open = undefined;
    this.context.changed();
  }

  async fix(id = this.selection.current?.row): Promise<void> {
    if (id === undefined) return this.notices.show("info", "Select a field first.");
    this.notices.report(await this.context.host.call.fixField(id));
  }
}
