// What has been written so far, as expressions see it.
import type { BitBuffer } from "../../codecs/bit-buffer";
import type { Int } from "../../codecs/integer";
import type { Local, MemberOf, Slot, Struct } from "../../language/program";
import { Composite, fault, LazyList, type Value } from "../../language/values/value";
import { extendPath } from "../path";

/** The value does not fit the layout, or the layout cannot be run backwards. */
export class EncodeError extends Error {
  override readonly name = "EncodeError";

  constructor(
    /** The field, such as "frames[3].length". Empty for the root. */
    readonly path: string,
    reason: string,
  ) {
    super(`${path || "the value"}: ${reason}`);
  }
}

/** `unyielded` marks a field that no value can give, since its struct yields something else. */
export type Path = { parent: Path; step: string | number; unyielded?: boolean } | undefined;

export function pathText(path: Path): string {
  return path ? extendPath(pathText(path.parent), path.step) : "";
}

const UNYIELDED = "is not in the value, since its struct yields another: this 'yield' cannot be run backwards";

export function refuse(path: Path, reason: string): never {
  for (let above = path; above && reason.startsWith("is missing"); above = above.parent) {
    if (above.unyielded) throw new EncodeError(pathText(above), UNYIELDED);
  }
  throw new EncodeError(pathText(path), reason);
}

export interface Extent {
  buffer: BitBuffer;
  start: number;
  end: number;
}

export interface Written extends Extent {
  value(): Value;
  raw?(): Int;
  decoded?: Uint8Array;
  /** Set while the value is still to be worked out. */
  blank?: Blank;
  /** What a decode of it must agree with. */
  shape: unknown;
}

/** A field that was left out of the value. It is zeros until something says what it must be. */
export interface Blank extends Extent {
  path: Path;
  /** The raw numbers that it can hold, if it is a number. */
  range?: [Int, Int];
  /** A raw number that is being tried. */
  trial?: Int;
  isFilled: boolean;
  fillRaw?(raw: Int): void;
  /** From the value of an `==` check. */
  fill(value: Value): void;
}

/** An expression has no value yet: it needs a blank, something that is not written yet, or the bytes ahead. */
export class Unknown {
  constructor(readonly reason: Blank | "later" | "ahead") {}
}

/** Where the encoder stands. */
export interface Here {
  buffer: BitBuffer;
  position: number;
  /** Where the window starts, and where it ends if that is known. */
  base: number;
  limit: number | undefined;
  little: boolean;
  index: number;
  previous: Written | undefined;
  frame: DraftStruct | undefined;
  locals: ReadonlyMap<Local, Written>;
  /** Within a field that shares its bytes with other views. */
  inView?: boolean;
  path: Path;
}

/** At the start of a buffer, outside any struct, array or window. */
export function startOf(buffer: BitBuffer): Here {
  return {
    buffer,
    position: 0,
    base: 0,
    limit: undefined,
    little: false,
    index: -1,
    previous: undefined,
    frame: undefined,
    locals: new Map(),
    path: undefined,
  };
}

export class DraftStruct extends Composite {
  readonly fields = new Map<Slot, Written>();
  /** Each `let` that has been passed, with where it stands. */
  readonly lets = new Map<Slot, { member: MemberOf<"let">; here: Here }>();
  /** Whether each `if` that has been passed held. */
  readonly branches = new Map<MemberOf<"if">, boolean>();
  /** The `let`s that are being worked out. */
  readonly resolving = new Set<Slot>();
  /** Where each `lazy` block that has been passed stands. */
  readonly lazyPlaces = new Map<MemberOf<"if">, Here>();
  end: number | undefined;

  constructor(
    readonly struct: Struct,
    /** At its start. `frame` is the struct above. */
    readonly here: Here,
    /** Evaluated each time, since they may depend on a blank. */
    readonly args: (() => Value)[],
    private readonly read: (frame: DraftStruct, slot: Slot) => Value,
  ) {
    super();
  }

  slot(name: string): Slot {
    return this.struct.slots.get(name) ?? fault(`${this.struct.name} has no field '${name}'`);
  }

  member(name: string): Value {
    return this.read(this, this.slot(name));
  }
}

export class DraftArray extends LazyList {
  constructor(
    readonly items: Written[],
    readonly extent: Extent,
  ) {
    super();
  }

  get length(): number {
    return this.items.length;
  }

  at(index: number): Value | undefined {
    return this.items.at(index)?.value();
  }
}

export class DraftRegister extends Composite {
  constructor(readonly member: (name: string) => Value) {
    super();
  }
}
