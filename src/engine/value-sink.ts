import type { Bytes } from "../language/values/value";

export type Scalar = number | bigint | string | boolean | null;

/** Takes a value piece by piece, so that an export never holds the whole of it. */
export interface ValueSink {
  /** Names the next value. That value may never come, if its field fails. */
  key(name: string): void;
  openObject(): void;
  closeObject(): void;
  openArray(): void;
  closeArray(): void;
  scalar(value: Scalar): void;
  bytes(value: Bytes): void;
}
