// A site is a struct or an array at its place in the data, with all that is needed to walk it again for any job.
import {
  ASPECTS,
  YIELD,
  type Aspect,
  type MemberOf,
  type Slot,
  type Struct,
  type TypeOf,
} from "../../language/program";
import { fixedBits } from "../../language/sizes";
import { isPointer } from "../../language/traverse";
import { Composite, fault, Fault, lacking, LazyList, type Value } from "../../language/values/value";
import type { WalkMode } from "../generate/compiler";
import { STRIDE, type Checkpoint } from "./array-index";
import type { Context, Machine } from "./machine";
import type { Span, Stream } from "./stream";

/** What a slot or an element holds for one aspect. */
export type Cell = Value | Span | undefined;

/** Values come first, as most frames keep nothing else. */
export const cellIndex = ({ struct, index }: Slot, aspect: Aspect): number =>
  aspect === "value" ? index : ASPECTS.indexOf(aspect) * struct.slots.size + index;

export interface Site {
  readonly machine: Machine;
  readonly stream: Stream;
  readonly up: Frame | undefined;
  readonly context: Context;
  readonly start: number;
  /** Where its window ends. */
  readonly limit: number;
  readonly depth: number;
  /** `$index`, or -1 outside any array. */
  readonly index: number;
  /** Gives the position at which it ends. */
  walk(mode: WalkMode): number;
  span(): Span;
}

/** Where a `let` or an `at` member stands. A struct has few, and a list costs far less to make than a map. */
interface Reached {
  memberId: number;
  position: number;
  context: Context;
  earlier: Reached | undefined;
}

/** What is being worked out, from the inside outwards. */
interface Underway<Subject> {
  subject: Subject;
  outer: Underway<Subject> | undefined;
}

function isUnderway<Subject>(subject: Subject, innermost: Underway<Subject> | undefined): boolean {
  for (let work = innermost; work; work = work.outer) if (work.subject === subject) return true;
  return false;
}

export const isOnDemand = (member: MemberOf<"field" | "let">): boolean =>
  member.kind === "let" || isPointer(member.type);

/** One struct's named values, as far as some expression elsewhere needs them. */
export class Frame extends Composite implements Site {
  /** Absent until something reads the struct into this frame. */
  cells: Cell[] | undefined;
  /** The context as the last `endian` left it. */
  now: Context;
  end: number | undefined;
  /** It is read only to answer for another, so it has no other to turn to. */
  isTwin = false;
  private twin: Frame | "reading" | undefined;
  private reached: Reached | undefined;
  private resolving: Underway<Slot> | undefined;

  constructor(
    readonly struct: Struct,
    readonly machine: Machine,
    readonly stream: Stream,
    readonly up: Frame | undefined,
    readonly context: Context,
    readonly start: number,
    readonly limit: number,
    readonly depth: number,
    readonly index: number,
    readonly args: Value[] | undefined,
  ) {
    super();
    this.now = context;
  }

  walk(mode: WalkMode | "probe" | "trace"): number {
    const { machine, stream, up, context, start, limit, depth, index, args } = this;
    return machine.compiler.struct(this.struct, mode)(machine, stream, up, context, start, limit, depth, index, args);
  }

  reach(memberId: number, position: number, context: Context): void {
    this.reached = { memberId, position, context, earlier: this.reached };
  }

  placeOf(memberId: number): Reached | undefined {
    let place = this.reached;
    while (place && place.memberId !== memberId) place = place.earlier;
    return place;
  }

  /** The frame of an enclosing struct. */
  enclosing(struct: Struct): Frame {
    return this.struct === struct
      ? this
      : (this.up?.enclosing(struct) ?? fault(`${struct.name} is not being read here`));
  }

  parent(): Frame {
    return this.up ?? lacking("the root has no parent");
  }

  rootFor(struct: Struct): Frame {
    return !this.up || (this.struct.isRoot && this.struct.file === struct.file) ? this : this.up.rootFor(struct);
  }

  member(name: string): Value {
    return this.named(name, "value") as Value;
  }

  named(name: string, aspect: Aspect): Cell {
    const slot = this.struct.slots.get(name) ?? lacking(`${this.struct.name} has no field '${name}'`);
    return this.get(slot, aspect, cellIndex(slot, aspect));
  }

  get(slot: Slot, aspect: Aspect, cell: number): Cell {
    const found = this.find(slot, aspect, cell);
    return found === undefined ? absent(slot.name, aspect) : found;
  }

  /** Undefined for what is absent, which spares a throw. */
  find(slot: Slot, aspect: Aspect, cell: number): Cell {
    const known = this.cells?.[cell];
    if (known !== undefined) return known;
    if (!this.cells) return this.whole(slot.name).find(slot, aspect, cell);
    const resolved = slot.members.some(isOnDemand) ? this.resolve(slot, aspect) : undefined;
    if (resolved !== undefined) return (this.cells[cell] = resolved);
    const mayFollow = this.end === undefined && !slot.members.every(isOnDemand);
    return mayFollow ? this.whole(slot.name).find(slot, aspect, cell) : undefined;
  }

  /** What a struct with a `yield` stands for; undefined if that has no value. */
  yielded(): Value | undefined {
    const slot = this.struct.slots.get(YIELD);
    try {
      return slot && (this.find(slot, "value", cellIndex(slot, "value")) as Value | undefined);
    } catch (thrown) {
      return void this.machine.asFault(thrown);
    }
  }

  span(): Span {
    return {
      stream: this.stream,
      start: this.start,
      end: this.end ?? this.whole("the end of the struct").end ?? this.limit,
    };
  }

  /** Tells this frame from any other that is reached by the same stream. */
  key(): string {
    return `${this.up?.key() ?? ""}${this.struct.id}@${this.start}#${this.index},`;
  }

  /** A second frame, skimmed to the end. This is how a check sees a later field. */
  private whole(wanted: string): Frame {
    if (this.twin instanceof Frame) return this.twin;
    if (this.twin || this.isTwin)
      return fault(`${wanted.includes(" ") ? wanted : `'${wanted}'`} has not been read yet`);
    this.twin = "reading";
    let twin: Frame | undefined;
    try {
      this.walk("probe");
      this.machine.recover();
      twin = this.machine.frame;
    } finally {
      this.twin = twin;
    }
    return twin ?? this;
  }

  private resolve(slot: Slot, aspect: Aspect): Cell {
    const outer = this.resolving;
    if (isUnderway(slot, outer)) fault(`'${slot.name}' depends on itself`);
    this.resolving = { subject: slot, outer };
    try {
      const cell = this.machine.compiler.resolver(slot, aspect)(this.machine, this);
      this.resolving = outer;
      return cell;
    } catch (thrown) {
      // A `finally` would throw once more.
      this.resolving = outer;
      // The member's own place decides whether its fault ends a window.
      const { message, isAbsence } = this.machine.asFault(thrown);
      throw new Fault(message, false, isAbsence);
    }
  }
}

export function absent(name: string, aspect: Aspect): never {
  const lacks = { value: "value", raw: "raw value", span: "place in the data", decoded: "decoded bytes" }[aspect];
  return lacking(`'${name}' has no ${lacks} here`);
}

/** Where a seek starts and stops. The loop updates it at each element, so it is of use even after a pause. */
export interface Cursor extends Checkpoint {
  stopIndex: number;
  stopBit: number;
  /** The array ended first: `index` is its length, and `position` its end. */
  ended: boolean;
}

function unread(index: number): never {
  return fault(`element ${index} has not been read yet`);
}

const CACHED_ELEMENTS = 1024;
const FEW_STEPS_BACK = 8;
const MARK_SPACING = 8;
const MAX_MARKS = 2 ** 14;
/** Reading an element for an expression counts as going over so many bytes again. */
const ELEMENT_COST = 32;

export class ArrayView extends LazyList implements Site {
  /** The furthest element that is known to start, or the end once that is found. */
  furthest: Cursor | undefined;
  /** Where a walk found it to end. A short array has no index to look for. */
  walkedTo: number | undefined;
  private last: Value | undefined;
  private recent: Checkpoint | undefined;
  /** Most arrays are asked for one element only, which needs no map. */
  private first: { index: number; cells: Cell[] } | undefined;
  private elements: Map<number, Cell[]> | undefined;
  private marks: Checkpoint[] | undefined;
  private stepsBack = 0;
  /** The seek and the probes that are under way. An element may name the array that it lies in. */
  private seeking: Cursor | undefined;
  private probing: Underway<number> | undefined;
  /** An element whose size depends on what follows it. The array only seems to end there. */
  private circularAt: number | undefined;

  constructor(
    readonly type: TypeOf<"array">,
    readonly machine: Machine,
    readonly stream: Stream,
    readonly up: Frame | undefined,
    readonly context: Context,
    readonly start: number,
    readonly limit: number,
    readonly depth: number,
    readonly index: number,
    readonly count: number | undefined,
  ) {
    super();
  }

  walk(mode: WalkMode | "seek", cursor?: Cursor): number {
    const { machine, stream, up, context, start, limit, depth, index, count } = this;
    return machine.compiler.array(this.type, mode)(
      machine,
      stream,
      up,
      context,
      start,
      limit,
      depth,
      index,
      count,
      cursor,
    );
  }

  /** Keeps what a walk has found, as a varint's `groups[-1]` would walk the array twice more. */
  endAt(count: number, position: number, last: Value | undefined): void {
    this.furthest = {
      index: count,
      position,
      previous: undefined,
      stopIndex: Infinity,
      stopBit: Infinity,
      ended: true,
    };
    this.last = last;
  }

  /** Stops at element `stopIndex`, or at the first that ends after `stopBit`, or at the end. */
  seek(stopIndex: number, stopBit = Infinity): Cursor {
    const { furthest, recent, machine } = this;
    if (furthest?.ended && stopIndex >= furthest.index && stopBit >= furthest.position) return furthest;
    const outer = this.seeking;
    if (outer && stopIndex > outer.index) unread((this.circularAt = outer.index));
    const mayBeIndexed = stopIndex > 0 && (this.walkedTo ?? this.limit) - this.start > STRIDE;
    const index = mayBeIndexed
      ? machine.memory.findIndex(
          arrayKey(machine, this.type, this.stream, this.context, this.start, this.limit, this.depth, this.count),
        )
      : undefined;
    let from = index?.before(stopIndex, stopBit) ?? {
      index: 0,
      position: this.start,
      previous: undefined,
    };
    if (recent && recent.index >= from.index && recent.index <= stopIndex && recent.position <= stopBit) {
      if (recent.position >= from.position) from = recent;
    }
    const cursor = {
      index: from.index,
      position: from.position,
      previous: from.previous,
      stopIndex,
      stopBit,
      ended: false,
    };
    try {
      this.seeking = cursor;
      this.walk("seek", cursor);
      machine.recover();
    } finally {
      this.seeking = outer;
      if (!cursor.ended) this.recent = cursor;
      if (!this.furthest || cursor.ended || cursor.index > this.furthest.index)
        this.furthest = this.furthest?.ended ? this.furthest : cursor;
    }
    return cursor;
  }

  /** Runs a function of the element type on the element at a cursor. */
  visit(mode: "probe" | "trace" | "check" | "write", { index, position, previous }: Checkpoint): void {
    const { machine, stream, up, limit, depth } = this;
    const context = { base: this.context.base, little: this.context.little, previous: { value: previous } };
    machine.compiler.element(this.type.element, mode)(machine, stream, up, context, position, limit, depth + 1, index);
    machine.recover();
  }

  get length(): number {
    return this.seekForValue(Infinity).index;
  }

  private seekForValue(stopIndex: number): Cursor {
    const cursor = this.seek(stopIndex);
    return cursor.ended && this.circularAt !== undefined ? unread(this.circularAt) : cursor;
  }

  at(index: number): Value | undefined {
    if (this.last !== undefined && (index === -1 || index === this.length - 1)) return this.last;
    return this.cell(index, "value") as Value | undefined;
  }

  cell(wanted: number, aspect: Aspect): Cell {
    const index = wanted < 0 ? this.length + wanted : wanted;
    let cells = this.first?.index === index ? this.first.cells : this.elements?.get(index);
    if (!cells) {
      this.machine.spendOnBytes(ELEMENT_COST);
      if (index >= 0) this.approach(index);
      const cursor = index < 0 ? undefined : this.seekForValue(index);
      if (!cursor || cursor.ended) return undefined;
      const outer = this.probing;
      if (isUnderway(index, outer)) unread(index);
      try {
        this.probing = { subject: index, outer };
        this.visit("probe", cursor);
      } finally {
        this.probing = outer;
      }
      cells = this.machine.out as Cell[];
      this.remember(index, cells);
    }
    return cells[ASPECTS.indexOf(aspect)];
  }

  private remember(index: number, cells: Cell[]): void {
    if (!this.first) return void (this.first = { index, cells });
    if (!this.elements || this.elements.size >= CACHED_ELEMENTS) this.elements = new Map();
    this.elements.set(index, cells);
  }

  /** Expressions may jump about in a table. Once they do, it gets marks that lie much closer than its checkpoints. */
  private approach(index: number): void {
    if (!this.marks && index < (this.recent?.index ?? 0) && ++this.stepsBack > FEW_STEPS_BACK) this.marks = [];
    const { marks } = this;
    const wanted = Math.floor(index / MARK_SPACING);
    if (!marks || wanted >= MAX_MARKS || fixedBits(this.type.element)) return;
    while (marks.length <= wanted) {
      this.recent = marks.at(-1);
      const cursor = this.seek(marks.length * MARK_SPACING);
      if (cursor.ended) return;
      marks.push(cursor);
    }
    const { recent } = this;
    if (!recent || recent.index > index || recent.index < marks[wanted].index) this.recent = marks[wanted];
  }

  span(): Span {
    return { stream: this.stream, start: this.start, end: this.seek(Infinity).position };
  }
}

/** All that decides where an array's elements lie. It starts with a space if the array is reached by no detour. */
export function arrayKey(
  { compiler }: Machine,
  type: TypeOf<"array">,
  stream: Stream,
  { base, little }: Context,
  ...place: [start: number, limit: number, depth: number, count: number | undefined]
): string {
  return `${stream.key} ${compiler.skimFingerprint(type)} ${base} ${little} ${place.join()}`;
}
