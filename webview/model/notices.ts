import type { EditOutcome } from "../../src/extension/view-protocol";
import { counted } from "../pure/format";
import type { Context } from "./context";

export interface Notice {
  severity: "info" | "warning";
  text: string;
}

const NAMED_CHECKSUMS = 3;

/** What the last action has to say. It stays until the next key or click. */
export class Notices {
  shown?: Notice;

  constructor(private readonly context: Context) {}

  show(severity: Notice["severity"], text: string): void {
    this.shown = { severity, text };
    this.context.changed();
  }

  clear(): void {
    if (!this.shown) return;
    this.shown = undefined;
    this.context.changed();
  }

  report({ refusal, checksums = [] }: EditOutcome): void {
    if (refusal) return this.show("warning", refusal);
    const updated = checksums.flatMap(({ path, before, after }) => (after ? `${path} from ${before} to ${after}` : []));
    const broken = checksums.flatMap(({ path, after }) => (after ? [] : path));
    const text = sentence("Updated", updated) + sentence("Could not update", broken);
    if (text) this.show(broken.length > 0 ? "warning" : "info", text.trim());
  }
}

function sentence(verb: string, checksums: string[]): string {
  const { length } = checksums;
  if (length === 0) return "";
  const named = checksums.slice(0, NAMED_CHECKSUMS).join("; ") + (length > NAMED_CHECKSUMS ? "; and others" : "");
  return `${verb} ${length === 1 ? "the checksum" : `${counted(length, "checksum")}:`} ${named}. `;
}
