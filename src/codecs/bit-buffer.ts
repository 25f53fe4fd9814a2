import type { Int } from "./integer";

/** Bytes that grow as bits are written to them. What has not been written is zero. */
export class BitBuffer {
  private store = new Uint8Array(256);
  /** One past the furthest bit that has been written or reserved. */
  length = 0;

  /** A view, which a later write may leave behind. */
  get bytes(): Uint8Array {
    return this.store.subarray(0, Math.ceil(this.length / 8));
  }

  reserve(end: number): void {
    const needed = Math.ceil(end / 8);
    if (needed > this.store.length) {
      const grown = new Uint8Array(Math.max(needed, 2 * this.store.length));
      grown.set(this.store);
      this.store = grown;
    }
    this.length = Math.max(this.length, end);
  }

  /** Forgets everything from this bit on. Within a byte, `partial` is that byte as it was. */
  restore(end: number, partial?: number): void {
    this.store.fill(0, Math.ceil(end / 8), Math.ceil(this.length / 8));
    if (partial !== undefined) this.store[Math.floor(end / 8)] = partial;
    this.length = end;
  }

  /** The inverse of `readUnsigned`. */
  writeUnsigned(position: number, width: number, value: Int, lsb: boolean, little: boolean): void {
    this.reserve(position + width);
    const lowFirst = width % 8 === 0 ? little : lsb;
    for (let done = 0; done < width; done += 8) {
      const count = Math.min(8, width - done);
      const shift = lowFirst ? done : width - done - count;
      const group =
        typeof value === "number" ? Math.floor(value / 2 ** shift) % 256 : Number((value >> BigInt(shift)) & 255n);
      this.writeGroup(position + done, count, group & ((1 << count) - 1), lsb);
    }
  }

  /** Writes the first `bits` of these 8-bit groups. */
  writeGroups(position: number, groups: Uint8Array, lsb: boolean, bits = 8 * groups.length): void {
    this.reserve(position + bits);
    const [whole, rest] = [Math.floor(bits / 8), bits % 8];
    if (position % 8 === 0) this.store.set(groups.subarray(0, whole), position / 8);
    else for (let i = 0; i < whole; i++) this.writeGroup(position + 8 * i, 8, groups[i], lsb);
    if (rest > 0)
      this.writeGroup(
        position + 8 * whole,
        rest,
        lsb ? groups[whole] & ((1 << rest) - 1) : groups[whole] >> (8 - rest),
        lsb,
      );
  }

  /** Up to 8 bits, through a window of two bytes. */
  private writeGroup(position: number, count: number, group: number, lsb: boolean): void {
    const { store } = this;
    const [at, used] = [Math.floor(position / 8), position % 8];
    const shift = lsb ? used : 16 - used - count;
    const [mask, bits] = [((1 << count) - 1) << shift, group << shift];
    const [first, second] = lsb ? [0, 8] : [8, 0];
    store[at] = (store[at] & ~(mask >> first)) | (bits >> first);
    if (used + count > 8) store[at + 1] = (store[at + 1] & ~(mask >> second)) | (bits >> second);
  }
}
