// A field's new value and the checksums that follow from it, found by decoding the file as it would be.
import type { ByteSource } from "../../bytes/byte-source";
import { patchedSource, type Patch } from "../../bytes/piece-source";
import { showNode } from "../../display/node-text";
import { startDecoding, type Decoding } from "../../engine/decoding";
import { unlessPaused } from "../../engine/nodes/gaps";
import type { Node } from "../../engine/nodes/node";
import type { Step } from "../../engine/path";
import type { Cursor } from "../../engine/runtime/sites";
import { Fault } from "../../language/values/value";
import { idOf, idOfSteps } from "../node-tree";
import type { ChecksumUpdate, NodeId, ValuePlan } from "../protocol";
import { failingAnywhere, failingIn, hasChecksums, isFailedChecksum } from "./checksum-fields";
import { fixPatches, unlessRefused } from "./fixes";
import { keepingInternetSum } from "./internet-checksum";
import { formOf } from "./value-form";
import { patchesFor } from "./write-value";

/** Yields whenever its time is up. */
export type Work<Result> = Generator<void, Result>;

const SLICE_MS = 50;
/** Up to this size every checksum in the file is looked at. In a larger file, those around the edit are. */
const WHOLE_CHECK_BYTES = 8 * 2 ** 20;
/** A checksum that is broken again this often covers itself, by way of others. */
const MAX_REWRITES = 12;
const MAX_CHECKSUMS = 2000;

function* sliced<Result>({ machine }: Decoding, work: () => Result): Work<Result> {
  for (;;) {
    const done = machine.interrupt(performance.now() + SLICE_MS, () => unlessPaused(() => ({ result: work() })));
    if (done) return done.result;
    yield;
  }
}

export const refusalOf = (node: Node, { message }: Fault): string =>
  `${node.path} ${message}${/[.?]$/.test(message) ? "" : "."}`;

/** With no text, the value is the one that the field's failed `==` check expects. */
export function* planValue(before: Decoding, file: ByteSource, node: Node, text: string | undefined): Work<ValuePlan> {
  let patches: Patch[];
  try {
    patches = yield* sliced(before, () => {
      if (text === undefined) return fixPatches(node);
      const form = formOf(node);
      return text === form.text ? [] : patchesFor(node, form.parse(text));
    });
  } catch (thrown) {
    if (thrown instanceof Fault) return { refusal: refusalOf(node, thrown) };
    throw thrown;
  }
  if (patches.length === 0 || !hasChecksums(before.machine.program)) return { path: node.path, patches, checksums: [] };
  return yield* new ChecksumMender(before, file, node, patches).plan();
}

/** A checksum that held before the edit and fails now. */
interface Broken {
  old: Node;
  now: Node;
}

class ChecksumMender {
  /** The edited field and all that it lies in, innermost first. */
  private readonly lineage: Node[] = [];
  private readonly rewritten = new Map<NodeId, { old: Node; times: number }>();
  private readonly abandoned = new Map<NodeId, Node>();
  private readonly cursors = new Map<Node | undefined, Cursor>();
  private failedBefore?: Set<NodeId>;
  private patches: Patch[];
  private after: Decoding;

  constructor(
    private readonly before: Decoding,
    private readonly file: ByteSource,
    private readonly edited: Node,
    private readonly edit: Patch[],
  ) {
    for (let node: Node | undefined = edited; node; node = node.parent) this.lineage.push(node);
    this.patches = edit;
    this.after = this.decode(edit);
  }

  /** Inner checksums go first, and all are looked at again after each round, so the order in the layout is no matter. */
  *plan(): Work<ValuePlan> {
    const { path } = this.edited;
    for (const node of this.lineage) {
      const [array, index] = [node.parent?.array, node.step];
      if (!array || typeof index !== "number") continue;
      const cursor = yield* sliced(this.before, () => array.machine.run({}, () => array.seek(index)));
      // The element before belongs to the old decoding.
      if (cursor.previous === undefined) this.cursors.set(node, { ...cursor });
    }
    for (let broken; (broken = yield* this.findBroken()).length > 0; yield) {
      if (this.rewritten.size + broken.length > MAX_CHECKSUMS)
        return { refusal: `${path} was not changed: more than ${MAX_CHECKSUMS} checksums depend on it.` };
      yield* this.mend(broken);
    }
    const checksums: ChecksumUpdate[] = [];
    for (const { old } of this.rewritten.values()) {
      const now = yield* sliced(this.after, () => this.find(this.after.root, old.steps));
      const [before, after] = [old, now ?? old].map((node) => showNode(node, 0).text);
      if (before !== after || old.site) checksums.push({ path: old.path, before, after });
    }
    for (const old of this.abandoned.values()) checksums.push({ path: old.path, before: showNode(old, 0).text });
    return { path, patches: this.patches, checksums };
  }

  private decode(patches: Patch[]): Decoding {
    return startDecoding(this.before.machine.program, patchedSource(this.file, patches));
  }

  private *mend(broken: Broken[]): Work<void> {
    const added: Patch[] = [];
    for (const { old, now } of broken) {
      const times = (this.rewritten.get(idOf(old))?.times ?? 0) + 1;
      const patches = times <= MAX_REWRITES && isInSamePlace(old, now) ? yield* this.newValue(old, now) : [];
      if (patches.length === 0) {
        // What has been written to it, and to those that cover it, is of no use.
        this.abandoned.set(idOf(old), old);
        this.rewritten.clear();
        this.after = this.decode((this.patches = this.edit));
        return;
      }
      this.rewritten.set(idOf(old), { old, times });
      added.push(...patches);
    }
    this.after = this.decode((this.patches = [...this.patches, ...added]));
  }

  private *newValue(old: Node, now: Node): Work<Patch[]> {
    const fix = yield* sliced(this.after, () => unlessRefused(() => fixPatches(now)));
    if (fix) return fix;
    // It covers the edit, and perhaps checksums after it; a pseudo-header brings in the edit alone.
    const later = this.patches.filter((patch) => this.edit.includes(patch) || 8 * patch.offset >= old.end);
    for (const covered of [this.edit, later]) {
      const patches = keepingInternetSum(old, this.file, covered);
      const trial = this.decode([...this.patches, ...patches]);
      const tried = yield* sliced(trial, () => this.find(trial.root, old.steps));
      if (tried?.findings.length === 0) return patches;
    }
    return [];
  }

  private *findBroken(): Work<Broken[]> {
    const { after, before, lineage } = this;
    for (const [level, holder] of lineage.slice(1).entries()) {
      const failing = yield* sliced(after, () => {
        const node = this.find(after.root, holder.steps);
        return node ? failingIn(node, lineage[level].step) : [];
      });
      const broken = yield* this.thoseThatHeld(failing);
      if (broken.length > 0) return broken;
    }
    if (this.file.size > WHOLE_CHECK_BYTES) return [];
    const everywhere = ({ machine, root }: Decoding): Step[][] =>
      machine.interrupt(Infinity, () => failingAnywhere(root)).map(({ steps }) => steps);
    const failing = everywhere(after);
    if (failing.length === 0) return [];
    const failedBefore = (this.failedBefore ??= new Set(everywhere(before).map(idOfSteps)));
    const nodes: Node[] = [];
    for (const steps of failing.filter((each) => !failedBefore.has(idOfSteps(each))).slice(0, MAX_CHECKSUMS + 1)) {
      const node = yield* sliced(after, () => this.find(after.root, steps));
      if (node) nodes.push(node);
    }
    // After a change to a length, what is read as a checksum further on is other data.
    return (yield* this.thoseThatHeld(nodes)).filter(({ old, now }) => isInSamePlace(old, now));
  }

  private *thoseThatHeld(failing: Node[]): Work<Broken[]> {
    const broken: Broken[] = [];
    for (const now of failing) {
      const id = idOf(now);
      // What the user has just typed stands, even in a checksum.
      if (this.abandoned.has(id) || this.lineage.some((node) => idOf(node) === id)) continue;
      const old = yield* sliced(this.before, () => this.find(this.before.root, now.steps));
      const held = old?.content && !old.findings.some(isFailedChecksum);
      if (old && held && now.findings.some(isFailedChecksum)) broken.push({ old, now });
    }
    return broken;
  }

  /**
   * An element around the edit is read where it was. That spares a walk over all before it, and finds it even if
   * `resync` now drops it for the very checksum that is to be mended.
   */
  private find(root: Node, steps: Step[]): Node | undefined {
    let node: Node | undefined = root;
    let isAroundEdit = true;
    for (const [depth, step] of steps.entries()) {
      const old = this.lineage.at(-2 - depth);
      isAroundEdit &&= old?.step === step;
      const cursor = isAroundEdit ? this.cursors.get(old) : undefined;
      if (typeof step === "object") node = node?.field(step.key);
      else node = cursor ? node?.elementAtCursor(cursor) : node?.element(step);
    }
    return node;
  }
}

const isInSamePlace = (old: Node, now: Node): boolean =>
  old.step === now.step &&
  old.start === now.start &&
  old.knownEnd === now.knownEnd &&
  old.stream.space.origin === now.stream.space.origin;
