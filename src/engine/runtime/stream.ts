// Positions are bits, held in doubles. Only an offset within a page is ever put through a 32-bit operator.
import { firstHoleAfter, SourceError, type ByteSource } from "../../bytes/byte-source";
import { readBits, readUnsigned, realign } from "../../codecs/bits";
import type { Int } from "../../codecs/integer";
import type { BitString } from "../../codecs/transforms";

export const PAGE_BYTES = 65536;
const CACHED_PAGES = 128;
const PAGES_KEPT_BEHIND = 4;
/** The most that `Stream.fetch` takes. */
export const MAX_FETCH_BITS = 8 * 256;
const SCRATCH = new DataView(new ArrayBuffer(MAX_FETCH_BITS / 8));

interface Page {
  offset: number;
  bytes: Uint8Array;
  view: DataView;
  copy: ArrayBuffer | undefined;
  /** The one stream that has had it, until a view of it is given out or another has it too. */
  holder: Stream | undefined;
}

const toPage = (offset: number, bytes: Uint8Array, holder?: Stream): Page => ({
  offset,
  bytes,
  view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length),
  copy: undefined,
  holder,
});
const NO_PAGE = toPage(0, new Uint8Array());

export interface Transformation extends Span {
  lsb: boolean;
  steps: { name: string; key: Uint8Array }[];
}

/** A run of bytes that positions count from: the file, or what came out of a `via`. */
export class Space {
  readonly size: number;
  /** For transformed bytes, what they were made from. */
  madeFrom: Transformation | undefined;
  private readonly pages = new Map<number, Page>();
  private lastLoaded = 0;
  private pagesInARow = 0;

  constructor(
    private readonly data: BitString,
    /** The same for the same bytes, even if they are unpacked again. Empty for the file. */
    readonly key = "",
    /** For transformed bytes, the bit of the file at which their outermost field starts. */
    readonly origin?: number,
    private readonly source?: Pick<ByteSource, "base" | "holes" | "fill">,
  ) {
    this.size = data.bits;
  }

  static of(source: ByteSource): Space {
    const data: BitString = { bits: 8 * source.size, read: (offset, length) => source.read(offset, length) };
    return new Space(data, "", undefined, source);
  }

  /** What to add to a position to show it as an address, in bits. */
  get base(): number {
    return 8 * (this.source?.base ?? 0);
  }

  /** The first hole that these bits touch: its bits, and the problem that reading it is. */
  holeIn(start: number, end: number): { start: number; end: number; message: string } | undefined {
    if (!this.source?.holes) return undefined;
    const { holes, base = 0 } = this.source;
    const hole = start < end ? firstHoleAfter(holes, Math.floor(start / 8)) : undefined;
    if (!hole || 8 * hole.start >= end) return undefined;
    const [first, last] = [hole.start, hole.end - 1].map((offset) => (base + offset).toString(16).toUpperCase());
    return {
      start: 8 * hole.start,
      end: 8 * hole.end,
      message: `meets a hole: there is no data at 0x${first}–0x${last}`,
    };
  }

  get byteLength(): number {
    return Math.ceil(this.size / 8);
  }

  /** A page that holds the range, which is no longer than a page. */
  page(offset: number, length: number, holder?: Stream): Page {
    const start = offset - (offset % PAGE_BYTES);
    if (offset + length > start + PAGE_BYTES) return toPage(offset, this.fetch(offset, length));
    const page = this.pages.get(start) ?? this.loadPage(start, holder);
    if (page.holder !== holder) page.holder = undefined;
    this.pages.delete(start);
    this.pages.set(start, page);
    return page;
  }

  /** A long pass uses its pages again where it can. The collector would let tens of megabytes of them pile up. */
  private loadPage(start: number, holder: Stream | undefined): Page {
    this.pagesInARow = start === this.lastLoaded + PAGE_BYTES ? this.pagesInARow + 1 : 0;
    this.lastLoaded = start;
    const isLongPass = this.pagesInARow > PAGES_KEPT_BEHIND && this.byteLength > CACHED_PAGES * PAGE_BYTES;
    const passed = isLongPass ? this.pages.get(start - PAGES_KEPT_BEHIND * PAGE_BYTES) : undefined;
    if (passed) this.pages.delete(passed.offset);
    if (
      holder &&
      passed?.holder === holder &&
      !holder.has(passed) &&
      this.source?.fill &&
      start + PAGE_BYTES <= this.byteLength
    ) {
      this.source.fill(passed.bytes, start);
      return Object.assign(passed, { offset: start, copy: undefined });
    }
    if (this.pages.size >= CACHED_PAGES) this.pages.delete(this.pages.keys().next().value ?? start);
    return toPage(start, this.fetch(start, Math.min(PAGE_BYTES, this.byteLength - start)), holder);
  }

  read(offset: number, length: number): Uint8Array {
    if (length === 0 || length > PAGE_BYTES) return this.fetch(offset, length);
    const page = this.page(offset, length);
    return page.bytes.subarray(offset - page.offset, offset - page.offset + length);
  }

  private fetch(offset: number, length: number): Uint8Array {
    const bytes = this.data.read(offset, length);
    if (bytes.length !== length)
      throw new SourceError(`asked for ${length} bytes at ${offset}, the source gave ${bytes.length}`);
    return bytes;
  }
}

/** How a stream was reached. Two streams with the same key read the same things in the same way. */
export interface Route {
  from: Stream;
  step(): string;
  /** The pointer's type and where it led, to tell a ring. */
  pointer?: { id: number; target: number };
}

/** Reads a space. Each pointer gets its own, so that it keeps its own page at hand. The caller checks bounds. */
export class Stream {
  readonly size: number;
  /** The page at hand, and the bits that it holds. */
  bytes = NO_PAGE.bytes;
  private page = NO_PAGE;
  view = NO_PAGE.view;
  /** Where `fetch` has put its bits. */
  fetched = NO_PAGE.view;
  first = 0;
  last = 0;
  private cachedKey?: string;

  constructor(
    readonly space: Space,
    readonly route?: Route,
  ) {
    this.size = space.size;
  }

  get key(): string {
    return (this.cachedKey ??= this.route ? `${this.route.from.key}/${this.route.step()}` : "");
  }

  /** Brings these bits into `bytes`, and gives their offset there, in bits. */
  locate(position: number, bits: number): number {
    if (position < this.first || position + bits > this.last) this.load(position, bits);
    return (position - this.first) | 0;
  }

  private load(position: number, bits: number): void {
    const offset = Math.floor(position / 8);
    const page = this.space.page(offset, Math.ceil((position + bits) / 8) - offset, this);
    this.page = page;
    this.bytes = page.bytes;
    this.view = page.view;
    this.first = 8 * page.offset;
    this.last = this.first + 8 * page.bytes.length;
  }

  has(page: Page): boolean {
    return this.page === page;
  }

  copyOfPage(): ArrayBuffer {
    return (this.page.copy ??= new Uint8Array(this.bytes).buffer);
  }

  /** Gives an offset in `fetched` at which these bits start on a byte, until the next call. Past the end are zeros. */
  fetch(position: number, bits: number, lsb: boolean): number {
    const available = Math.max(0, Math.min(bits, this.size - position));
    const bit = available > 0 ? this.locate(position, available) : 0;
    if (available === bits && bit % 8 === 0) return ((this.fetched = this.view), bit >> 3);
    for (let done = 0; done < bits; done += 8) {
      const count = Math.min(8, available - done);
      SCRATCH.setUint8(
        done >> 3,
        count > 0 ? readBits(this.bytes, bit + done, count, lsb) << (lsb ? 0 : 8 - count) : 0,
      );
    }
    this.fetched = SCRATCH;
    return 0;
  }

  u8(position: number, lsb: boolean): number {
    const bit = this.locate(position, 8);
    return (bit & 7) === 0 ? this.bytes[bit >>> 3] : readBits(this.bytes, bit, 8, lsb);
  }

  u16(position: number, lsb: boolean, little: boolean): number {
    const bit = this.locate(position, 16);
    return (bit & 7) === 0 ? this.view.getUint16(bit >>> 3, little) : Number(this.unsigned(position, 16, lsb, little));
  }

  u32(position: number, lsb: boolean, little: boolean): number {
    const bit = this.locate(position, 32);
    return (bit & 7) === 0 ? this.view.getUint32(bit >>> 3, little) : Number(this.unsigned(position, 32, lsb, little));
  }

  u64(position: number, lsb: boolean, little: boolean): Int {
    const bit = this.locate(position, 64);
    if ((bit & 7) !== 0) return this.unsigned(position, 64, lsb, little);
    const at = bit >>> 3;
    const high = this.view.getUint32(little ? at + 4 : at, little);
    if (high >= 2 ** 21) return this.view.getBigUint64(at, little);
    return high * 2 ** 32 + this.view.getUint32(little ? at : at + 4, little);
  }

  /** Up to 9 bits, which touch two bytes at most. */
  few(position: number, width: number, lsb: boolean): number {
    const bit = this.locate(position, width);
    const used = bit & 7;
    const first = this.bytes[bit >>> 3];
    const second = used + width > 8 ? this.bytes[(bit >>> 3) + 1] : 0;
    return (
      (lsb ? (first | (second << 8)) >> used : ((first << 8) | second) >> (16 - used - width)) & ((1 << width) - 1)
    );
  }

  unsigned(position: number, width: number, lsb: boolean, little: boolean): Int {
    const bit = this.locate(position, width);
    return readUnsigned(this.bytes, bit, width, lsb, little);
  }

  /** `length` 8-bit groups. The result may be a view of the source. */
  groups(position: number, length: number, lsb: boolean): Uint8Array {
    const skip = position % 8;
    if (skip === 0 && length > 0 && length <= 4096) {
      const at = this.locate(position, 8 * length) >>> 3;
      this.page.holder = undefined;
      return this.bytes.subarray(at, at + length);
    }
    const offset = (position - skip) / 8;
    if (skip === 0) return this.space.read(offset, length);
    return realign(this.space.read(offset, Math.min(length + 1, this.space.byteLength - offset)), skip, length, lsb);
  }
}

/** Bits of a stream. `end` is left out. */
export interface Span {
  stream: Stream;
  start: number;
  end: number;
}
