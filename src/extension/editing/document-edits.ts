// Makes a document's edits, and tells VS Code of each, so that its undo, dirty state and backups follow.
import * as vscode from "vscode";
import type { Step } from "../../bytes/edit-history";
import { piecesOf, type Splice } from "../../bytes/pieces";
import type { NodeId, ValuePlan } from "../../worker/protocol";
import type { DataFile } from "../data-file";
import type { Decoder } from "../decoder";
import { messageOf } from "../errors";
import { reportingErrors } from "../reporting-errors";
import type { ByteEdit, EditOutcome } from "../view-protocol";
import { splicesFor } from "./byte-edits";

/** With no label it is no undo step, and only makes the document dirty until its next save. */
export type EditEvent = Omit<vscode.CustomDocumentEditEvent, "document"> | Record<string, never>;

export class DocumentEdits implements vscode.Disposable {
  /** Saves that have been asked for and have not ended. */
  saving = 0;
  /** VS Code tells dirty from clean by counting steps. Once its count is off, it must be told, until the next save. */
  isMiscounted = false;
  private readonly edited = new vscode.EventEmitter<EditEvent>();
  readonly onDidEdit = this.edited.event;

  constructor(
    private readonly file: DataFile,
    private readonly decoder: Decoder,
  ) {}

  editBytes(edit: ByteEdit, label: string): Promise<EditOutcome> {
    return this.attempt(async () => {
      this.apply(await splicesFor(edit, this.file.copy.content ?? []), label);
      return {};
    });
  }

  /** With no text, the field gets the value that its failed `==` check expects. */
  editField(id: NodeId, text: string | undefined): Promise<EditOutcome> {
    return this.attempt(async () => {
      const plan = await this.plan(id, text);
      if ("refusal" in plan) return { refusal: plan.refusal };
      const splices = plan.patches.map(({ offset, bytes }) => ({
        offset,
        remove: bytes.length,
        insert: piecesOf(bytes),
      }));
      this.apply(splices, `${text === undefined ? "Fix" : "Edit"} ${plan.path}`);
      return { checksums: plan.checksums };
    });
  }

  markDirty(): void {
    this.edited.fire({});
  }

  dispose(): void {
    this.edited.dispose();
  }

  private attempt(work: () => Promise<EditOutcome>): Promise<EditOutcome> {
    const { copy } = this.file;
    const { readOnly } = this.file.capture;
    if (readOnly) return Promise.resolve({ refusal: readOnly });
    return copy
      .exclusively(() => {
        const refusal = this.file.status.readOnly ?? copy.refusal;
        return refusal ? { refusal } : work();
      })
      .catch((error: unknown) => ({ refusal: messageOf(error) }));
  }

  /** A checksum over a great deal of data takes a while, and then shows that it does. */
  private async plan(id: NodeId, text: string | undefined): Promise<ValuePlan> {
    const { decoder } = this;
    const { revision } = decoder;
    const ask = async (): Promise<ValuePlan | undefined> => {
      const answer = (await decoder.query("planValue", [id, text])) as { plan?: ValuePlan } | undefined;
      if (!answer || decoder.revision !== revision) throw new Error("The layout was reloaded, so nothing was changed.");
      return answer.plan;
    };
    for (const until = Date.now() + 500; Date.now() < until;) {
      const plan = await ask();
      if (plan) return plan;
    }
    const options = { location: vscode.ProgressLocation.Notification, title: "Checking checksums…", cancellable: true };
    return vscode.window.withProgress(options, async (_, token) => {
      while (!token.isCancellationRequested) {
        const plan = await ask();
        if (plan) return plan;
      }
      return { refusal: "Cancelled. Nothing was changed." };
    });
  }

  private apply(splices: Splice[], label: string): void {
    if (splices.length === 0) return;
    const { copy } = this.file;
    const step = copy.apply(splices);
    this.edited.fire({ label, undo: () => this.turn(step, "undo"), redo: () => this.turn(step, "redo") });
    // An undo past a save and then a new edit add up to the count at the save.
    if (this.isMiscounted || !copy.canReturnToSave) this.markDirty();
  }

  /** Returns at once, as VS Code drops each undo that is asked for while it waits. The queue keeps their order. */
  private turn(step: Step, direction: "undo" | "redo"): void {
    const { copy } = this.file;
    // VS Code has counted this one into the save that is under way, which does not have it.
    const missesSave = this.saving > 0;
    const turning = copy.exclusively(() => {
      const offset = step.splices.reduce((least, splice) => Math.min(least, splice.offset), Infinity);
      this.file.revisited = { offset, count: (this.file.revisited?.count ?? 0) + 1 };
      const isKnown = copy.turn(step, direction);
      this.isMiscounted ||= missesSave || !isKnown;
      if (!isKnown)
        vscode.window.setStatusBarMessage(`Cannot ${direction}: the file has been reloaded since that edit.`, 5000);
      if (this.isMiscounted && copy.isEdited) this.markDirty();
    });
    void reportingErrors(() => turning);
  }
}
