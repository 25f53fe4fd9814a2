import { LitElement } from "lit";
import { property } from "lit/decorators.js";
import type { Bench } from "./bench";

/** Redraws when the bench changes. It has no shadow root, so that one style sheet serves all. */
export abstract class BenchElement extends LitElement {
  @property({ attribute: false }) bench!: Bench;

  protected override createRenderRoot(): HTMLElement {
    // Each of these is made once, and lives as long as the page.
    this.bench.subscribe(() => this.requestUpdate());
    new ResizeObserver(() => this.requestUpdate()).observe(this);
    return this;
  }
}
