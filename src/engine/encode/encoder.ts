// What the parts of the encoder share: the blanks, the checks that will fill them, and the ways of asking for a value.
import type { Expr, Program } from "../../language/program";
import { allMembers, partsOfMember, walk } from "../../language/traverse";
import { asInt, describe, Fault, type Value } from "../../language/values/value";
import { pathText, refuse, Unknown, type Blank, type Here, type Path } from "./drafts";
import { Evaluator } from "./evaluate";
import { solve } from "./solve";

/** Given in place of a value for `_` and all inside it. */
export const ZEROS = Symbol("zeros");

/** A variable-length integer has turned out longer than the room that it was given. */
export class Outgrown {
  constructor(readonly blank: Blank) {}
}

export interface EncodeOptions {
  /** Pass over members of the value that the layout does not have. */
  ignoreUnknown?: boolean;
}

export class Encoder {
  readonly blanks: Blank[] = [];
  readonly evaluator = new Evaluator(this.blanks);
  /** The `==` checks whose values are not known yet. */
  readonly waiting: { blank: Blank; expected: Expr; here: Here }[] = [];
  /** The bytes that a variable-length blank needed last time, by its path. */
  readonly varintLengths = new Map<string, number>();
  /** The names that some expression mentions. No other field can be worked out from its uses. */
  readonly mentioned = new Set<string>();
  /** How many structs are open. */
  depth = 0;

  constructor(
    { structs }: Program,
    readonly options: EncodeOptions,
  ) {
    for (const member of structs.flatMap((struct) => allMembers(struct.members))) {
      walk(partsOfMember(member), {
        place: (place) =>
          (place.kind === "slot" || place.kind === "member") &&
          this.mentioned.add(place.kind === "slot" ? place.slot.name : place.name),
      });
    }
  }

  /** Turns a fault into a refusal at this path. */
  at<T>(path: Path, work: () => T): T {
    try {
      return work();
    } catch (thrown) {
      if (thrown instanceof Fault) refuse(path, thrown.message);
      throw thrown;
    }
  }

  attempt(expr: Expr, here: Here, own?: Blank): Value | Unknown {
    try {
      return this.at(here.path, () => this.evaluator.evaluate(expr, here, own));
    } catch (thrown) {
      if (thrown instanceof Unknown) return thrown;
      throw thrown;
    }
  }

  /** For what cannot wait: `use` says what needs it. */
  require(expr: Expr, here: Here, use: string): Value {
    const value = this.attempt(expr, here);
    return value instanceof Unknown ? this.giveUp(value, here, use) : value;
  }

  giveUp({ reason }: Unknown, here: Here, use: string): never {
    if (typeof reason === "object") refuse(reason.path, `is missing, and ${use} depends on it`);
    return refuse(here.path, `${use} looks at what comes after it, which cannot be run backwards`);
  }

  /** A count or a size, or undefined if it is not known before the field is written. */
  knownCount(expr: Expr, here: Here): number | undefined {
    const value = this.attempt(expr, here);
    if (value instanceof Unknown) return undefined;
    const count = Number(this.at(here.path, () => asInt(value)));
    return count >= 0 ? count : refuse(here.path, `its size or count works out as ${count}`);
  }

  /**
   * Makes an expression come out as `target`, by filling in the blank that it needs. With `orMore`, the least value
   * that is enough will do. Gives the value that it then has. `what` describes the target: "has 3 elements".
   */
  settle(measure: () => Value, target: Value, here: Here, what: string, orMore = false): Value {
    let unknown: Unknown;
    try {
      return this.at(here.path, measure);
    } catch (thrown) {
      if (!(thrown instanceof Unknown)) throw thrown;
      unknown = thrown;
    }
    const { reason: blank } = unknown;
    // What depends on the bytes ahead is left to the decode that follows.
    if (typeof blank !== "object") return target;
    const name = pathText(blank.path);
    try {
      const solution = solve(blank, measure, target);
      if (solution.kind === "several" || !blank.fillRaw)
        refuse(blank.path, `is missing, and ${pathText(here.path) || "the value"} does not tell what it is`);
      if (solution.kind !== "found" || !(solution.exact || orMore))
        refuse(here.path, `${what}, which no value of ${name} stands for`);
      blank.fillRaw(solution.raw);
    } catch (thrown) {
      if (!(thrown instanceof Unknown)) throw thrown;
      refuse(blank.path, `is missing, and ${pathText(here.path) || "the value"} alone does not tell what it is`);
    }
    return this.at(here.path, measure);
  }

  /** Sees that a count is what the value has. */
  matchCount(expr: Expr, here: Here, actual: number, what: string): void {
    const count = this.settle(() => this.evaluator.evaluate(expr, here), actual, here, what);
    if (Number(this.at(here.path, () => asInt(count))) === actual) return;
    const source =
      expr.kind === "read" && expr.place.kind === "slot" ? `'${expr.place.slot.name}' says` : "the layout says";
    refuse(here.path, `${what}, but ${source} ${describe(count)}`);
  }

  /** Fills what can be filled of the blanks whose checks were put off since `from`. One may wait for another. */
  runWaiting(from: number): void {
    for (let progress = true; progress && this.waiting.length > from;) {
      const round = this.waiting.splice(from);
      for (const check of round) {
        const value = check.blank.isFilled ? null : this.attempt(check.expected, check.here, check.blank);
        if (value instanceof Unknown) this.waiting.push(check);
        else if (!check.blank.isFilled) this.at(check.blank.path, () => check.blank.fill(value));
      }
      progress = this.waiting.length - from < round.length;
    }
    while (this.blanks.at(-1)?.isFilled) this.blanks.pop();
  }

  /** Refuses if any blank in this buffer is left. One that no check waits to fill is the cause of the others. */
  requireFilled(buffer: Here["buffer"]): void {
    const left = this.blanks.filter((blank) => !blank.isFilled && blank.buffer === buffer);
    const checked = new Set(this.waiting.map(({ blank }) => blank));
    const cause = left.find((blank) => !checked.has(blank));
    if (cause) refuse(cause.path, "is missing");
    if (left.length > 0) refuse(left[0].path, "is missing, and its check cannot be run backwards to fill it in");
  }

  /** Returns what takes back all that is written from here on. */
  mark({ buffer, position }: Here): () => void {
    const { length } = this.waiting;
    const partial =
      position % 8 === 0 ? undefined : buffer.bytes.slice(Math.floor(position / 8), Math.ceil(position / 8));
    const open = this.blanks.slice(-64).filter(({ isFilled }) => !isFilled);
    return () => {
      buffer.restore(position, partial?.[0]);
      this.waiting.length = Math.min(length, this.waiting.length);
      const kept = this.blanks.filter(
        (blank) => !open.includes(blank) && (blank.buffer !== buffer ? !blank.isFilled : blank.end <= position),
      );
      // A blank from before may have been filled for what is now taken back.
      for (const blank of open) blank.isFilled = false;
      this.blanks.splice(0, Infinity, ...kept, ...open);
    };
  }
}
