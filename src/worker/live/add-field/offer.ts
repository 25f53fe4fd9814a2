// "Add Field": from selected bits to the place for their line and the types that fit.
import { showNode } from "../../../display/node-text";
import { drawnRanges, formatOffset, formatSize } from "../../../display/positions";
import type { Interval } from "../../../engine/nodes/claims";
import { isGap, type Entry } from "../../../engine/nodes/gaps";
import { valuePath } from "../../../engine/path";
import type { Order, Program } from "../../../language/program";
import { slotMembers } from "../../../language/traverse";
import type { Work } from "../../editing/value-planner";
import { bitCount, bitOrderOf, rangesOf, streamOf } from "../../places";
import type { SessionView } from "../../session-view";
import { LayoutMap } from "../layout-map";
import type { FieldOffer, SelectedBits } from "../protocol";
import type { Spots } from "../spots";
import { candidatesFor, MAX_EXAMINED_BYTES, MAX_NUMBER_BITS, noteOf, suitsOrder, type Candidate } from "./candidates";
import { padding } from "./field-edit";
import { proposalsFor, type Proposal } from "./proposals";
import { offerInRegister } from "./register-offer";
import { sameRanges, targetOf, type Target } from "./target";
import { patiently, tryOut } from "./trial";

export type Offering = Work<FieldOffer>;

/** A name for a trial's own members. */
const probe = (what: string | number): string => `_bitfmt_probe_${what}`;

export function* offerField(session: SessionView, selection: SelectedBits): Offering {
  const { tree } = session;
  const map = LayoutMap.of(tree.machine.program);
  const target = yield* patiently(tree, () => targetOf(tree, selection));
  if ("refusal" in target) return target;
  const { entry, ranges } = target;
  const width = bitCount(ranges);
  const extent = `${formatSize(width)} at ${formatOffset(streamOf(entry).space.base + ranges[0].start)}`;
  if (isGap(entry) && entry.parent.isRegister && ranges.length === 1)
    return offerInRegister(map, entry.parent, ranges[0], extent);
  if (width % 8 !== 0 && width > MAX_NUMBER_BITS)
    return { refusal: `No type takes ${formatSize(width)}. Select whole bytes, or up to ${MAX_NUMBER_BITS} bits.` };

  // Where no field comes before, only a trial tells the bit order.
  const likelyOrder = yield* patiently(tree, () => bitOrderOf(entry));
  const readings = [likelyOrder, !likelyOrder].map((lsb) => drawnRanges(ranges, lsb));
  let error: string | undefined;
  for (const [bits, more] of sameRanges(readings[0], readings[1]) ? [readings[0]] : readings) {
    if (more) continue;
    for (const proposal of yield* patiently(tree, () => proposalsFor(map, target, bits))) {
      const offer = yield* offerAt(session, proposal, target, bits);
      if (offer && "placement" in offer) return { ...offer, extent };
      error ??= offer?.refusal;
    }
  }
  if (readings[0].length > 1) {
    const order = likelyOrder ? "the lowest bit up" : "the highest bit down";
    return { refusal: `These bits do not follow each other, because each byte is read here from ${order}.` };
  }
  return { refusal: error ?? (yield* patiently(tree, () => whyUnreachable(entry))) };
}

/** Undefined if a field in this place would not lie on the selection. */
function* offerAt(session: SessionView, draft: Proposal, target: Target, bits: Interval): Work<FieldOffer | undefined> {
  const proposal = draft.needsMeasuring ? yield* padded(session, draft, bits) : draft;
  if (!proposal) return undefined;
  const { placement, holder, taken } = proposal;
  const map = LayoutMap.of(session.tree.machine.program);
  const files = [placement.source, session.layout.entry].map((id) =>
    map.spotsIn({ id, ...session.layout.sources[id] }),
  );
  const width = bits.end - bits.start;
  const stream = contentStream(target.entry);
  const isExaminable = width % 8 === 0 && width <= 8 * MAX_EXAMINED_BYTES && !stream.space.holeIn(bits.start, bits.end);
  const lsb = yield* patiently(session.tree, () => bitOrderOf(target.entry));
  const bytes = isExaminable ? stream.groups(bits.start, width / 8, lsb) : undefined;
  const candidates = candidatesFor(width, bytes, enumsOfWidth(files[0], width));

  const plain = width % 8 === 0 ? `bytes(${width / 8})` : `u${width}`;
  const trial = yield* tryOut(session, proposal, [
    { name: `if $bits_remaining < 0 { let ${probe("order")} = peek(u16) }` },
    ...candidates.flatMap((candidate, i) =>
      written(candidate) === plain ? [] : [{ name: preview(candidate, i, width) }],
    ),
    { name: probe("field"), type: plain },
  ]);
  if ("error" in trial) return { refusal: `A field here would break the layout: ${trial.error}` };
  const { tree, fields, program } = trial;
  const field = fields.get(probe("field"));
  if (!field?.content || !sameRanges(yield* patiently(tree, () => rangesOf(tree, field).ranges), target.ranges))
    return undefined;

  const little = files.some(statesByteOrder) ? byteOrderIn(program) : undefined;
  const choices = yield* patiently(tree, () =>
    candidates.flatMap((candidate, i) => {
      const node = written(candidate) === plain ? field : fields.get(probe(i));
      const value = node?.content && showNode(node).text;
      if (!value || !suitsOrder(candidate, little) || candidate.isPlausible?.(value) === false) return [];
      return [{ type: written(candidate), value, note: noteOf(candidate, little) }];
    }),
  );
  return { extent: "", holder, placement, choices, taken };
}

function* padded(session: SessionView, proposal: Proposal, bits: Interval): Work<Proposal | undefined> {
  const trial = yield* tryOut(session, proposal, [{ name: `let ${probe("place")} = 0` }]);
  const position = "fields" in trial ? trial.fields.get(probe("place"))?.start : undefined;
  if (position === undefined || position > bits.start) return undefined;
  return { ...proposal, placement: { ...proposal.placement, before: padding(bits.start - position) } };
}

const contentStream = (entry: Entry): ReturnType<typeof streamOf> =>
  !isGap(entry) && entry.content && "span" in entry.content ? entry.content.span.stream : streamOf(entry);

const written = ({ type, attribute }: Candidate): string => (attribute ? `${type} ${attribute}` : type);

function preview({ type, attribute = "", takesRest }: Candidate, index: number, width: number): string {
  const reachesEnd = takesRest ? `$bits_remaining == ${width} && ` : "";
  return `if ${reachesEnd}fits(${type}) { let ${probe(index)} = peek(${type}) ${attribute} }`;
}

const statesByteOrder = ({ file, all }: Spots): boolean =>
  all.some(({ kind, name }) => kind === "statement" && file.text.slice(name.start, name.end) === "endian");

function byteOrderIn({ structs }: Program): Order {
  const orders = structs
    .flatMap((struct) => slotMembers(struct.members))
    .flatMap((member) => (member.kind === "let" && member.name === probe("order") ? [member.value] : []))
    .map((value) => value.kind === "peek" && value.target.kind === "integer" && value.target.stored.little);
  return new Set(orders).size === 1 ? orders[0] : "data";
}

function enumsOfWidth({ file, tree }: Spots, width: number): string[] {
  const base = new RegExp(`^[ui]${width}(le|be)?$`);
  return tree.declarations.flatMap((declaration) =>
    declaration.kind === "enum" && base.test(file.excerpt(declaration.base)) ? [declaration.name.text] : [],
  );
}

function whyUnreachable(entry: Entry): string {
  const holder = isGap(entry) ? entry.parent : entry;
  const name = valuePath(holder.steps) || "the layout";
  if (holder.array?.type.resyncStep) return `These bytes were skipped by resync: no element of ${name} fits them.`;
  let failed = holder.site
    ? holder.fields().findLast((field) => field.start <= entry.start && !field.isComputed)
    : holder;
  while (failed?.site && failed.findings.length === 0)
    failed = failed.array ? failed.element(failed.count() - 1) : failed.fields().at(-1);
  if (failed && !failed.content)
    return `Decoding stops before these bits, at ${valuePath(failed.steps)}: ${failed.findings[0]?.message}.`;
  return `No line that is added to ${name} would read exactly these bits. Write this field by hand.`;
}
