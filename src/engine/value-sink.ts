import type { Bytes } from "../language/values/value";

export type Scalar = number | bigint | string | boolean | null;

/** A member's name. There is one for each name, so a sink can keep what it makes of it. */
export interface Key {
  name: string;
  /** A small number of its own, to index a table by. */
  id: number;
}

const keys = new Map<string, Key>();

export function keyOf(name: string): Key {
  const key = keys.get(name) ?? { name, id: keys.size };
  keys.set(name, key);
  return key;
}

/** Takes a value piece by piece, so that an export never holds the whole of it. */
export interface ValueSink {
  /** Names the next value. That value may never come, if its field fails. */
  key(key: Key): void;
  openObject(): void;
  closeObject(): void;
  openArray(): void;
  closeArray(): void;
  scalar(value: Scalar): void;
  /** Takes a range, which spares the caller a view of it. */
  bytes(value: Bytes, from: number, length: number): void;
}
