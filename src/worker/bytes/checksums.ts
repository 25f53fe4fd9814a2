import { createHash } from "node:crypto";
import type { ByteSource } from "../../bytes/byte-source";
import { realign } from "../../codecs/bits";
import { ADLER32, INET, SUM, XOR, type Checksum } from "../../codecs/checksums";
import { createCrc } from "../../codecs/crc";
import { findCrc } from "../../codecs/crc-catalogue";
import { modulo, type Int } from "../../codecs/integer";
import { formatInteger } from "../../display/node-text";
import type { BitRange } from "../protocol";

const CRCS = [
  "CRC-8/SMBUS",
  "CRC-8/MAXIM-DOW",
  "CRC-16/ARC",
  "CRC-16/MODBUS",
  "CRC-16/XMODEM",
  "CRC-16/IBM-3740",
  "CRC-32",
  "CRC-32C",
];
const HASHES = ["MD5", "SHA-1", "SHA-256"];
const CHUNK_BYTES = 65536;

type Fold = [name: string, width: number, checksum: Checksum];

const crcNamed = (name: string): Fold[] => {
  const model = findCrc(name);
  return model ? [[name, model.width, createCrc(model)]] : [];
};

/** The common checksums of some bits, a chunk at a time. They are what a layout's functions give for the same bits. */
export class RunningChecksums {
  private readonly folds: Fold[] = [
    ["Sum, 8 bits", 8, SUM],
    ["Sum, 16 bits", 16, SUM],
    ["XOR", 8, XOR],
    ["Internet", 16, INET],
    ["Adler-32", 32, ADLER32],
    ...CRCS.flatMap(crcNamed),
  ];
  private readonly states: Int[] = this.folds.map(([, , { initial }]) => initial);
  private readonly hashes = HASHES.map((name) => createHash(name.replace("-", "")));
  private position: number;

  constructor(
    private readonly source: ByteSource,
    private readonly range: BitRange,
  ) {
    this.position = range.start;
  }

  get progress(): number {
    const { start, end } = this.range;
    return this.position === end ? 1 : (this.position - start) / (end - start);
  }

  advance(isOutOfTime: () => boolean): void {
    do this.take(Math.min(8 * CHUNK_BYTES, this.range.end - this.position));
    while (this.position < this.range.end && !isOutOfTime());
  }

  /** A hash is defined on whole bytes only. */
  get results(): { name: string; value: string }[] {
    const { start, end } = this.range;
    const sums = this.folds.map(([name, width, checksum], i) => ({
      name,
      value: formatInteger(modulo(checksum.finish(this.states[i]), 2 ** width), 16, width),
    }));
    const hashes = this.hashes.map((hash, i) => ({ name: HASHES[i], value: hash.copy().digest("hex") }));
    return (end - start) % 8 === 0 ? [...sums, ...hashes] : sums;
  }

  private take(bits: number): void {
    const [skip, whole, odd] = [this.position % 8, Math.floor(bits / 8), bits % 8];
    const stored = this.source.read((this.position - skip) / 8, Math.ceil((skip + bits) / 8));
    const groups = skip === 0 ? stored : realign(stored, skip, Math.ceil(bits / 8), false);
    const tail = groups[whole] >> (8 - odd);
    for (const hash of this.hashes) hash.update(groups.subarray(0, whole));
    for (const [i, [, , checksum]] of this.folds.entries()) {
      const state = checksum.update(this.states[i], groups, 0, whole);
      this.states[i] =
        odd === 0
          ? state
          : (checksum.updateBits?.(state, tail, odd) ?? checksum.update(state, Uint8Array.of(tail << (8 - odd)), 0, 1));
    }
    this.position += bits;
  }
}
