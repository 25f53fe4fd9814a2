// The `tree` format: offset and size in two columns, then the fields.
import type { Claims } from "../engine/nodes/claims";
import { fieldsAndGaps, gapsAfterElements, gapsIn, isGap, isInPlace, type Entry, type Gap } from "../engine/nodes/gaps";
import type { Node } from "../engine/nodes/node";
import type { ByteOutput } from "./byte-output";
import { formatBytes, showNode, type Shown } from "./node-text";
import { formatCount, formatOffset, formatSize } from "./positions";

export interface TreeOptions {
  color: boolean;
  /** Otherwise a long array shows its first elements only. */
  all: boolean;
  claims: Claims;
}

const SHOWN_ELEMENTS = 100;
const MAX_LINES = 20_000;
const SIZE_WIDTH = 9;
const COLORS = { dim: 2, problem: 31, number: 36, text: 32, bytes: 33, boolean: 35, enum: 35, summary: 2, none: 0 };

export function gapPreview({ parent, start, end }: Gap): string {
  const stream = parent.inner ?? parent.stream;
  if (start % 8 !== 0 || end % 8 !== 0) return "";
  const hole = stream.space.holeIn(start, end);
  const length = Math.min(17, Math.max(0, (hole?.start ?? end) - start) / 8);
  if (hole && hole.start <= start && hole.end >= end) return "(hole)";
  return `${formatBytes(stream.groups(start, length, false))}${hole ? " (part is a hole)" : ""}`.trimStart();
}

export function entryName(entry: Entry): string {
  return isGap(entry) ? "(gap)" : typeof entry.step === "number" ? `[${entry.step}]` : (entry.step?.name ?? "");
}

export class TreeWriter {
  private readonly offsetWidth: number;
  private lines = 0;
  /** Even with `all`, pointers cannot go on for ever. */
  private allowance: number;

  constructor(
    private readonly top: Node,
    private readonly output: ByteOutput,
    private readonly options: TreeOptions,
  ) {
    this.allowance = top.site?.machine.fullAllowance ?? 0;
    this.offsetWidth = formatOffset(top.stream.space.base + 8 * top.stream.space.byteLength).length + 2;
  }

  write(): void {
    const { top } = this;
    if (top.parent) this.entry(top, "", "", top.path, 0);
    else this.children(top, "", true);
    if (this.isFull)
      this.line(undefined, "", this.paint("dim", this.options.all ? "…" : "… more follows; --all shows everything"));
  }

  private get isFull(): boolean {
    return this.options.all ? this.allowance < 0 : this.lines >= MAX_LINES;
  }

  private paint(style: Shown["kind"] | "dim" | "problem", text: string): string {
    return this.options.color && text ? `\x1b[${COLORS[style]}m${text}\x1b[0m` : text;
  }

  private line(place: { start: number; bits: number } | undefined, lead: string, rest: string): void {
    const [offset, size] = place ? [formatOffset(place.start), formatSize(place.bits)] : ["", ""];
    const margin = `${offset.padEnd(this.offsetWidth)} ${size.padStart(SIZE_WIDTH)}  ${lead}`;
    this.output.text(`${(this.paint("dim", margin) + rest).trimEnd()}\n`);
    this.lines++;
  }

  private entry(entry: Entry, lead: string, below: string, name: string, width: number): void {
    if (isGap(entry))
      return this.line(
        { start: (entry.parent.inner ?? entry.parent.stream).space.base + entry.start, bits: entry.end - entry.start },
        lead,
        this.paint("dim", `${name.padEnd(width)}  ${gapPreview(entry)}`.trimEnd()),
      );
    const { content } = entry;
    if (entry.isPointer) this.allowance--;
    const shown = showNode(entry);
    const inline =
      entry.array && shown.text.startsWith("[") && [...entry.children()].every(({ findings }) => findings.length === 0);
    const opens =
      (entry.site || entry.isRegister) &&
      !inline &&
      !entry.isComputed &&
      (shown.kind === "summary" || this.hasProblemBelow(entry));
    // An open struct's fields say all that its summary would.
    const value =
      opens && !entry.array && typeof entry.step !== "number"
        ? ""
        : this.paint(inline ? "number" : shown.kind, shown.text);
    const problems = entry.findings.map(({ message }) => this.paint("problem", `✗ ${message}`));
    const bits = content?.kind === "bits" ? content.field.width : entry.end - entry.start;
    const label = entry.member?.hidden ? this.paint("dim", name.padEnd(width)) : name.padEnd(width);
    this.line(
      entry.isComputed ? undefined : { start: entry.stream.space.base + entry.start, bits },
      lead,
      [label, value, ...problems].filter(Boolean).join("  "),
    );
    if (opens) this.children(entry, below, false);
  }

  private hasProblemBelow(node: Node): boolean {
    return node.fields().some(({ findings }) => findings.length > 0);
  }

  private children(parent: Node, lead: string, atTop: boolean): void {
    // A hidden `let` is the layout's own working, and has no bits to account for.
    const isWorking = (entry: Entry): boolean =>
      !isGap(entry) &&
      entry.isComputed &&
      Boolean(entry.member?.hidden) &&
      entry.findings.length === 0 &&
      entry.member?.name !== "yield";
    const fields = parent.array
      ? []
      : fieldsAndGaps(parent, this.options.claims).filter((entry) => this.options.all || !isWorking(entry));
    const width = fields.reduce((widest, entry) => Math.max(widest, entryName(entry).length), 0);
    let held: Entry | string | undefined;
    const release = (isLast: boolean): void => {
      const [branch, trunk] = atTop ? ["", ""] : isLast ? ["└ ", "  "] : ["├ ", "│ "];
      if (typeof held === "string") this.line(undefined, lead + branch, this.paint("dim", held));
      else if (held) this.entry(held, lead + branch, lead + trunk, entryName(held), width);
    };
    for (const entry of parent.array ? this.elements(parent) : fields) {
      release(false);
      if (this.isFull) return;
      held = entry;
    }
    release(true);
  }

  private *elements(parent: Node): Generator<Entry | string> {
    const { claims, all } = this.options;
    let position = parent.array?.start ?? 0;
    for (const element of parent.children()) {
      if (!all && element.step === SHOWN_ELEMENTS) {
        yield `… ${formatCount(parent.count() - SHOWN_ELEMENTS)} more; --all shows them`;
        break;
      }
      if (isInPlace(element)) {
        yield* gapsIn(parent, { start: position, end: element.start }, claims);
        position = element.end;
      }
      yield element;
    }
    yield* gapsAfterElements(parent, claims);
  }
}
