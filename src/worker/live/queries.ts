import { newRoot } from "../../engine/decoding";
import { isGap } from "../../engine/nodes/gaps";
import type { Node } from "../../engine/nodes/node";
import { leavesIn, owners } from "../bytes-to-fields";
import { detailOf } from "../details";
import { idOf } from "../node-tree";
import type { NodeId, Progressive } from "../protocol";
import type { SessionView } from "../session-view";
import { offerField, type Offering } from "./add-field/offer";
import { hintFor } from "./hints";
import { LayoutMap } from "./layout-map";
import { Occurrences } from "./occurrences";
import { describeLine } from "./problem-groups";
import type { FieldOffer, LiveApi, LiveDetail, LiveValue, ProblemGroup, SelectedBits, SpotId } from "./protocol";
import type { Spot } from "./spots";

/** Short, because the grid and the tree wait behind each answer. */
const BUDGET_MS = 10;
/** How many elements and structs are looked into: for first occurrences, and in the selected record. */
const FILE_ALLOWANCE = 100_000;
const RECORD_ALLOWANCE = 5000;
const MAX_TRACED_BITS = 8 * 1024;

export class LiveQueries implements LiveApi {
  private firsts?: Occurrences;
  private selected?: { anchor: NodeId; occurrences: Occurrences };
  private offering?: { request: string; work: Offering };

  constructor(private readonly session: SessionView) {}

  private get map(): LayoutMap {
    return LayoutMap.of(this.session.tree.machine.program);
  }

  liveValues(anchor: NodeId | undefined): Progressive & { values: LiveValue[] } {
    const { map, session } = this;
    return session.answer(() => {
      const found = this.occurrences(anchor);
      const values = [...found].map(([spot, node]) => {
        const hint = hintFor(map, spot, node, spot.parent && found.get(spot.parent));
        session.tree.pending ||= hint === undefined;
        return { ...map.idOf(spot), id: idOf(node), hint: hint ?? "" };
      });
      return { values };
    }, BUDGET_MS);
  }

  liveDetail(anchor: NodeId | undefined, id: SpotId): LiveDetail {
    const { tree, problems } = this.session;
    return this.session.answer(() => {
      const spot = this.map.withId(id);
      const node = spot && this.occurrences(anchor).get(spot);
      if (node) tree.pending = false;
      return { field: node && detailOf(tree, problems, node), isExhaustive: Boolean(this.firsts?.isExhaustive) };
    }, BUDGET_MS);
  }

  spotsAt({ space, ranges, row, isField }: SelectedBits): Progressive & { spots: SpotId[] } {
    const { map } = this;
    const { tree } = this.session;
    const nodesIn = (top: Node | undefined): Node[] =>
      ranges.flatMap(({ start, end }) => {
        const range = { start, end: Math.min(end, start + MAX_TRACED_BITS) };
        const bytes = { start: start - (start % 8), end: 8 * Math.ceil(range.end / 8) };
        const stretches = top ? owners(leavesIn(tree, top, bytes), range) : [];
        return stretches.flatMap(({ owner: { entry } }) => (isGap(entry) ? [] : [entry]));
      });
    return this.session.answer(() => {
      const nodes = isField && row !== undefined ? [tree.node(row)] : nodesIn(tree.node(space));
      const spots = new Set(nodes.flatMap((node) => map.lineOf(node) ?? []));
      return { spots: [...spots].map((spot) => map.idOf(spot)) };
    }, BUDGET_MS);
  }

  problemGroups(): Progressive & { groups: ProblemGroup[] } {
    const { tree, problems } = this.session;
    return this.session.answer(
      () => ({ groups: problems.tally.lines.map((line) => describeLine(tree, this.map, line, problems.done)) }),
      BUDGET_MS,
    );
  }

  offerField(selection: SelectedBits): Progressive & { offer?: FieldOffer } {
    const request = JSON.stringify(selection);
    if (this.offering?.request !== request) this.offering = { request, work: offerField(this.session, selection) };
    const step = this.offering.work.next();
    if (!step.done) return { pending: true };
    this.offering = undefined;
    return { pending: false, offer: step.value };
  }

  /** As far as they have been found. */
  private occurrences(anchor: NodeId | undefined): Map<Spot, Node> {
    const { tree } = this.session;
    const { machine } = tree;
    if (anchor !== this.selected?.anchor) {
      const node = anchor === undefined ? undefined : tree.node(anchor, true);
      // Until the selected record is reached, another's values would only flash by.
      if (tree.pending) return new Map();
      this.selected =
        anchor !== undefined && node
          ? { anchor, occurrences: new Occurrences(this.map, recordAround(node), RECORD_ALLOWANCE) }
          : undefined;
    }
    // With a root of its own, the search does not push what is on screen out of the tree's caches.
    this.firsts ??= new Occurrences(this.map, [newRoot(machine, tree.root.stream.space)], FILE_ALLOWANCE);
    const searches = this.selected ? [this.firsts, this.selected.occurrences] : [this.firsts];
    for (const search of searches.toReversed()) search.advance(machine.deadline);
    tree.pending ||= searches.some(({ done }) => !done);
    return new Map(searches.flatMap(({ found }) => [...found]));
  }
}

/** A node and those around it, innermost first, up to the outermost element or else to a field of the root. */
function recordAround(node: Node): Node[] {
  const chain: Node[] = [];
  for (let each = node; each.parent; each = each.parent) chain.push(each);
  const outermost = chain.findLastIndex(({ step }) => typeof step === "number");
  return outermost < 0 ? chain : chain.slice(0, outermost + 1);
}
