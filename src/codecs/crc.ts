import { reverseBits } from "./bits";
import type { Checksum } from "./checksums";
import { toInt, type Int } from "./integer";

/** The Rocksoft model's parameters. */
export interface CrcModel {
  width: number;
  poly: bigint;
  init: bigint;
  reflectIn: boolean;
  reflectOut: boolean;
  xorOut: bigint;
}

export function createCrc(model: CrcModel): Checksum {
  return model.width <= 32 ? tableCrc(model) : bitwiseCrc(model);
}

/** The definition itself. A reflected model keeps its register reflected, so that both shift one way per bit. */
function bitwiseCrc({ width, poly, init, reflectIn, reflectOut, xorOut }: CrcModel): Required<Checksum> {
  const top = BigInt(width - 1);
  const mask = (1n << BigInt(width)) - 1n;
  const taps = reflectIn ? reverseBits(poly, width) : poly;
  const updateBits = (state: Int, group: number, count: number): bigint => {
    let register = BigInt(state);
    for (let i = 0; i < count; i++) {
      const bit = BigInt((group >> (reflectIn ? i : count - 1 - i)) & 1);
      const carry = ((reflectIn ? register : register >> top) & 1n) ^ bit;
      register = (reflectIn ? register >> 1n : (register << 1n) & mask) ^ (carry * taps);
    }
    return register;
  };
  return {
    initial: reflectIn ? reverseBits(init, width) : init,
    updateBits,
    update(state, bytes, from, to) {
      for (let i = from; i < to; i++) state = updateBits(state, bytes[i], 8);
      return state;
    },
    finish: (state) => toInt((reflectIn === reflectOut ? BigInt(state) : reverseBits(BigInt(state), width)) ^ xorOut),
  };
}

/** A byte at a time in 32-bit arithmetic. An unreflected register sits at the top of the word while it runs. */
function tableCrc(model: CrcModel): Checksum {
  const bitwise = bitwiseCrc(model);
  const shift = model.reflectIn ? 0 : 32 - model.width;
  const xorOut = Number(model.xorOut);
  let cached: Int32Array | undefined;
  return {
    initial: Number(bitwise.initial),
    updateBits: (state, group, count) => Number(bitwise.updateBits(state, group, count)),
    update(state, bytes, from, to) {
      const table = (cached ??= new Int32Array(256).map((_, byte) => Number(bitwise.updateBits(0, byte, 8)) << shift));
      let register = Number(state) << shift;
      if (model.reflectIn)
        for (let i = from; i < to; i++) register = table[(register ^ bytes[i]) & 255] ^ (register >>> 8);
      else for (let i = from; i < to; i++) register = table[(register >>> 24) ^ bytes[i]] ^ (register << 8);
      return register >>> shift;
    },
    finish: model.reflectIn === model.reflectOut ? (state) => (Number(state) ^ xorOut) >>> 0 : bitwise.finish,
  };
}
