import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import type { Editor } from "../model/editor";

/** Redraws when the editor changes. It has no shadow root: one style sheet and the codicon font serve all. */
export abstract class EditorElement extends LitElement {
  @property({ attribute: false }) editor!: Editor;
  private unsubscribe?: () => void;
  private readonly resizeObserver = new ResizeObserver(() => this.resized());

  override connectedCallback(): void {
    super.connectedCallback();
    this.unsubscribe = this.editor.subscribe(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unsubscribe?.();
    this.resizeObserver.disconnect();
  }

  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  /** Calls `resized` now and whenever one of these changes size. */
  protected observeSize(...elements: Element[]): void {
    for (const element of elements) this.resizeObserver.observe(element);
  }

  protected resized(): void {
    this.requestUpdate();
  }
}
