import { Overview } from "../../analysis/overview";
import type { IndexOf } from "../../analysis/search/matcher";
import { BadQuery, patternsOf, type SearchQuery } from "../../analysis/search/patterns";
import { Search } from "../../analysis/search/search";
import { holeFreeParts, type ByteSource } from "../../bytes/byte-source";
import { findEncoding, UTF8 } from "../../codecs/text";
import { inspect, INSPECTED_BYTES, type InspectorRow } from "../../display/inspector";
import { LastWork } from "../last-work";
import type { BitRange, SpaceId } from "../protocol";
import { RunningChecksums } from "./checksums";
import type { BytesApi, InspectorOptions, MatchCount } from "./protocol";

const SLICE_MS = 40;

const indexOf: IndexOf = (bytes, needle, from) =>
  Reflect.apply(Buffer.prototype.indexOf, bytes, [needle.length === 1 ? needle[0] : needle, from]);

function deadline(): () => boolean {
  const end = performance.now() + SLICE_MS;
  return () => performance.now() > end;
}

type Answer<Name extends keyof BytesApi> = ReturnType<BytesApi[Name]>;

export class ByteQueries implements BytesApi {
  private readonly searches: LastWork<Search | string | undefined>;
  private readonly overviews: LastWork<Overview>;
  private readonly sums = new LastWork<RunningChecksums>();

  /** `unchanged` counts the bytes at the start that are as `previous` had them. */
  constructor(
    private readonly sourceOf: (space: SpaceId) => ByteSource,
    previous?: ByteQueries,
    unchanged = 0,
  ) {
    this.searches = new LastWork(previous?.searches, unchanged);
    this.overviews = new LastWork(previous?.overviews, unchanged);
  }

  countMatches(space: SpaceId, query: SearchQuery): MatchCount {
    const search = this.search(space, query);
    if (typeof search !== "object") return { pending: false, progress: 1, count: 0, error: search };
    search.advance(deadline());
    const { progress, count, marks } = search;
    return { pending: progress < 1, progress, count, marks };
  }

  findMatch(space: SpaceId, query: SearchQuery, from: number, direction: 1 | -1): Answer<"findMatch"> {
    const search = this.search(space, query);
    if (typeof search !== "object") return { pending: false, progress: 1 };
    const match = search.find(from, direction, deadline());
    return { pending: match === undefined, progress: search.progress, match: match ?? undefined };
  }

  matchIndex(space: SpaceId, query: SearchQuery, start: number): { index?: number } {
    const search = this.search(space, query);
    return { index: typeof search === "object" ? search.indexOf(start) : undefined };
  }

  matchesIn(space: SpaceId, query: SearchQuery, offset: number, length: number): BitRange[] {
    const search = this.search(space, query);
    return typeof search === "object" ? search.within(offset, length) : [];
  }

  overview(space: SpaceId, encoding: string): Answer<"overview"> {
    const overview = this.overviews.of([space, encoding], (old, unchanged) => {
      const made = new Overview(this.sourceOf(space), findEncoding(encoding) ?? UTF8);
      if (old) made.inherit(old, unchanged);
      return made;
    });
    overview.advance(deadline());
    return { pending: overview.progress < 1, progress: overview.progress, ...overview.picture };
  }

  inspect(space: SpaceId, cursor: number, { lsb, width, encoding }: InspectorOptions): InspectorRow[] {
    const source = this.sourceOf(space);
    const offset = Math.floor(cursor / 8);
    const [part] = holeFreeParts(source, offset, Math.min(source.size, offset + INSPECTED_BYTES));
    const bytes = part?.start === offset ? source.read(offset, part.end - offset) : new Uint8Array();
    const skip = lsb ? 7 - (cursor % 8) : cursor % 8;
    return inspect({ bytes, skip, lsb, width, encoding: findEncoding(encoding) ?? UTF8 });
  }

  checksums(space: SpaceId, range: BitRange): Answer<"checksums"> {
    const source = this.sourceOf(space);
    const [start, end] = [Math.floor(range.start / 8), Math.ceil(range.end / 8)];
    const [part] = holeFreeParts(source, start, Math.min(end, source.size));
    if (part?.start !== start || part.end !== end) return { pending: false, progress: 1, sums: [] };
    const running = this.sums.of([space, range], () => new RunningChecksums(source, range));
    if (running.progress < 1) running.advance(deadline());
    const { progress } = running;
    return { pending: progress < 1, progress, sums: progress < 1 ? [] : running.results };
  }

  /** Or what is wrong with the query, or undefined if that is empty. */
  private search(space: SpaceId, query: SearchQuery): Search | string | undefined {
    return this.searches.of([space, query], (old, unchanged) => {
      try {
        const patterns = patternsOf(query);
        if (patterns.length === 0) return undefined;
        const search = new Search(this.sourceOf(space), patterns, indexOf);
        if (typeof old === "object") search.inherit(old, unchanged);
        return search;
      } catch (thrown) {
        if (thrown instanceof BadQuery) return thrown.message;
        throw thrown;
      }
    });
  }
}
