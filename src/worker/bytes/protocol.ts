// Questions about bytes, which need no layout.
import type { MarkedSlices } from "../../analysis/marks";
import type { OverviewPicture } from "../../analysis/overview";
import type { SearchQuery } from "../../analysis/search/patterns";
import type { InspectorRow } from "../../display/inspector";
import type { BitRange, Progressive, SpaceId } from "../protocol";

/** Long work that is cancelled by asking no more. */
export interface Slice extends Progressive {
  /** 0 to 1. */
  progress: number;
}

export interface MatchCount extends Slice {
  count: number;
  marks?: MarkedSlices;
  /** Why the query stands for no bytes. */
  error?: string;
}

export interface InspectorOptions {
  /** The cursor is then the field's lowest bit. */
  lsb: boolean;
  width: number;
  encoding: string;
}

/** Each takes the space first. Those about the file go to a thread of their own, and so work with no layout. */
export interface BytesApi {
  countMatches(space: SpaceId, query: SearchQuery): MatchCount;
  /** The first match at or after a bit, or the last before it. It goes round at the end. */
  findMatch(space: SpaceId, query: SearchQuery, from: number, direction: 1 | -1): Slice & { match?: BitRange };
  /** From 0. Absent if no match starts there, or the count has not come that far. */
  matchIndex(space: SpaceId, query: SearchQuery, start: number): { index?: number };
  matchesIn(space: SpaceId, query: SearchQuery, offset: number, length: number): BitRange[];
  overview(space: SpaceId, encoding: string): Slice & OverviewPicture;
  inspect(space: SpaceId, cursor: number, options: InspectorOptions): InspectorRow[];
  /** None if the bits take in a hole. */
  checksums(space: SpaceId, range: BitRange): Slice & { sums: { name: string; value: string }[] };
}
