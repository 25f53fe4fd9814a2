import type { Step } from "../path";
import type { Span } from "../runtime/stream";

export interface Interval {
  start: number;
  end: number;
}

/** Bits that an `at` field takes. */
export interface Claim extends Interval {
  steps: Step[];
}

const MAX_CLAIMS = 200_000;

/** Where pointers lead, so that bytes can be traced back to a field that is far from them in the tree. */
export class Claims {
  /** By the key of their space. `reach` is the furthest end among the claims up to each one. */
  private readonly spaces = new Map<string, { claims: Claim[]; reach: number[] }>();
  count = 0;

  get complete(): boolean {
    return this.count < MAX_CLAIMS;
  }

  add(steps: () => Step[], { stream, start, end }: Span): void {
    if (end <= start || !this.complete) return;
    const space = this.spaces.get(stream.space.key) ?? { claims: [], reach: [] };
    this.spaces.set(stream.space.key, space);
    space.claims.push({ start, end, steps: steps() });
    this.count++;
  }

  /** In the order of their starts. */
  overlapping(spaceKey: string, { start, end }: Interval): Claim[] {
    const space = this.spaces.get(spaceKey);
    if (!space) return [];
    const { claims } = space;
    if (space.reach.length < claims.length) {
      let furthest = 0;
      space.reach = claims.sort((a, b) => a.start - b.start).map((claim) => (furthest = Math.max(furthest, claim.end)));
    }
    let first = 0;
    for (let high = claims.length; first < high;) {
      const middle = (first + high) >> 1;
      if (space.reach[middle] <= start) first = middle + 1;
      else high = middle;
    }
    const found: Claim[] = [];
    for (let i = first; i < claims.length && claims[i].start < end; i++)
      if (claims[i].end > start) found.push(claims[i]);
    return found;
  }
}

/** The parts of `whole` that are in none of `taken`, which is in the order of its starts. */
export function subtract(whole: Interval, taken: Iterable<Interval>): Interval[] {
  const left: Interval[] = [];
  let position = whole.start;
  for (const { start, end } of taken) {
    if (start > position && position < whole.end) left.push({ start: position, end: Math.min(start, whole.end) });
    position = Math.max(position, end);
  }
  return position < whole.end ? [...left, { start: position, end: whole.end }] : left;
}
