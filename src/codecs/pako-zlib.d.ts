// pako's port of zlib's own interface, which alone tells where in the input a stream ended.
declare module "pako/lib/zlib/zstream.js" {
  export default class ZStream {
    next_in: number;
    next_out: number;
    msg: string;
  }
}

declare module "pako/lib/zlib/inflate.js" {
  import type ZStream from "pako/lib/zlib/zstream.js";

  export function inflateInit2(stream: ZStream, windowBits: number): number;
  export function inflateReset(stream: ZStream): number;
  export function inflate(stream: ZStream, flush: number): number;
}

declare module "pako/lib/deflate.js" {
  export function deflate(bytes: Uint8Array): Uint8Array;
  export function deflateRaw(bytes: Uint8Array): Uint8Array;
  export function gzip(bytes: Uint8Array): Uint8Array;
}
