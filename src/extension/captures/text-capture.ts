import type * as vscode from "vscode";
import type { Hole } from "../../bytes/byte-source";
import { sizeOf, type Piece } from "../../bytes/pieces";
import { refuseOversizedCapture } from "../../bytes/text/capture";
import { holesOf, type CaptureProblem, type Image } from "../../bytes/text/image";
import type { Form } from "../../bytes/text/text-forms";
import { readPieces } from "../editing/piece-io";
import { messageOf } from "../errors";
import { JobThread } from "../job-thread";
import { nameOf } from "../uris";
import { formOf } from "./form-picks";

/** A status is sent often, so it stays small. */
const MOST_PROBLEMS = 100;

export interface CaptureStatus {
  notation: string;
  /** The address of offset 0. */
  base: number;
  holes: Hole[];
  /** The first of them. */
  problems: CaptureProblem[];
  problemCount: number;
}

/** The bytes that a file holds as text, if it is read that way. */
export class TextCapture implements vscode.Disposable {
  form: Form;
  image?: Image;
  /** Why there is no image, as a sentence. */
  error?: string;
  private readonly thread = new JobThread();
  private loads = 0;

  constructor(private readonly uri: vscode.Uri) {
    this.form = formOf(uri);
  }

  get isText(): boolean {
    return this.form !== "binary";
  }

  get readOnly(): string | undefined {
    return this.isText ? `${nameOf(this.uri)} holds its bytes as text. Edit it in a text editor.` : undefined;
  }

  get status(): CaptureStatus | undefined {
    if (!this.isText) return undefined;
    const { notation = "Text", base = 0, problems = [] } = this.image ?? {};
    const holes = this.image ? holesOf(this.image) : [];
    return { notation, base, holes, problems: problems.slice(0, MOST_PROBLEMS), problemCount: problems.length };
  }

  /** False if a later call has replaced this one. */
  async load(text: readonly Piece[] | undefined): Promise<boolean> {
    const { form } = this;
    const load = ++this.loads;
    let [image, error]: [Image?, string?] = [];
    try {
      if (text && form !== "binary") {
        refuseOversizedCapture(sizeOf(text));
        const file = await readPieces(text);
        if (load === this.loads) image = await this.thread.run("readCapture", file, form);
      }
    } catch (cause) {
      error = `${nameOf(this.uri)} cannot be read as ${form}: ${messageOf(cause)}.`;
    }
    if (load === this.loads) Object.assign(this, { image, error });
    return load === this.loads;
  }

  dispose(): void {
    this.loads++;
    this.thread.dispose();
  }
}
