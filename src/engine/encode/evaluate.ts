// Expressions over what has been written. The operators and functions are the ones that decoding uses.
import { memorySource } from "../../bytes/byte-source";
import { toInt } from "../../codecs/integer";
import type { Expr, ExprOf, Place, Slot, Struct, Type } from "../../language/program";
import { isPointer, lazyBlockOf } from "../../language/traverse";
import { FUNCTIONS } from "../../language/values/functions";
import { SEARCHES } from "../../language/values/searches";
import { BINARY_OPERATORS, index, member, UNARY_OPERATORS } from "../../language/values/operators";
import { asInt, describe, elements, fault, Fault, truthy, type Value } from "../../language/values/value";
import { noArm } from "../runtime/messages";
import { sumSpan, sumValue } from "../runtime/runs";
import { absent } from "../runtime/sites";
import { Space, Stream } from "../runtime/stream";
import { DraftArray, DraftStruct, refuse, Unknown, type Blank, type Extent, type Here, type Written } from "./drafts";
import { resolveOrder } from "./leaves";

export function withLocal(here: Here, local: Parameters<Here["locals"]["get"]>[0], written: Written): Here {
  return { ...here, locals: new Map(here.locals).set(local, written) };
}

export function unplaced(value: Value, { buffer, position }: Here): Written {
  return { buffer, start: position, end: position, value: () => value, shape: undefined };
}

export class Evaluator {
  /** Whether an expression has asked for the bytes ahead. What is written from then on rests on a guess. */
  hasLookedAhead = false;

  /** `blanks` is in the order in which they were written. */
  constructor(private readonly blanks: readonly Blank[]) {}

  /** `own` is the blank that the value is for: its bits count as zeros. */
  evaluate(expr: Expr, here: Here, own?: Extent): Value {
    const of = (part: Expr): Value => this.evaluate(part, here, own);
    switch (expr.kind) {
      case "constant":
        return expr.value;
      case "read":
        return this.read(expr, here);
      case "frame": {
        const frame = enclosing(here.frame, expr.struct);
        return expr.which === "self" ? frame : expr.which === "parent" ? parentOf(frame) : rootOf(frame, expr.struct);
      }
      case "parentOf":
        return parentOf(of(expr.object));
      case "index":
        return here.index >= 0 ? here.index : fault("$index has no value outside an array");
      case "previous":
        return (here.previous ?? fault("there is no element before this one")).value();
      case "position": {
        const bits = expr.which.endsWith("offset") ? here.position : (here.limit ?? this.ahead()) - here.position;
        return expr.which.startsWith("$bit") ? bits : Math.floor(bits / 8);
      }
      case "window":
        return this.window(expr.what, of(expr.object), here);
      case "list":
        return expr.items.map(of);
      case "unary":
        return UNARY_OPERATORS[expr.operator](of(expr.operand));
      case "binary": {
        const left = of(expr.left);
        if (expr.operator === "&&" || expr.operator === "||")
          return truthy(truthy(left) === (expr.operator === "||") ? left : of(expr.right));
        return BINARY_OPERATORS[expr.operator](left, of(expr.right));
      }
      case "conditional":
        return of(truthy(of(expr.condition)) ? expr.then : expr.otherwise);
      case "call":
        return FUNCTIONS[expr.name].run(...(expr.args.map((arg) => arg && of(arg)) as Value[]));
      case "search": {
        const { run, tests } = SEARCHES[expr.name];
        return run(elements(of(expr.array)), (item) => {
          const result = this.evaluate(expr.body, withLocal(here, expr.it, unplaced(item, here)), own);
          return tests ? truthy(result) : result;
        });
      }
      case "measure":
        return expr.what === "start"
          ? this.start(expr.first, here)
          : this.extent(expr.last, here).end - this.start(expr.first, here);
      case "checksum":
        return this.checksum(expr, here, own);
      case "peek":
        return this.peek(expr.target, here);
      case "fits":
        return this.ahead();
      case "has":
        try {
          of(expr.operand);
          return true;
        } catch (thrown) {
          if (thrown instanceof Fault || (thrown instanceof Unknown && typeof thrown.reason === "object"))
            return thrown instanceof Unknown;
          throw thrown;
        }
      case "nameOf": {
        const value = asInt(of(expr.operand));
        return expr.enum.names.get(value) ?? String(value);
      }
      case "noMatch":
        return fault(noArm(of(expr.subject), expr.subject.type));
    }
  }

  readSlot = (frame: DraftStruct, slot: Slot): Value => {
    const param = frame.struct.params.indexOf(slot);
    if (param >= 0) return frame.args[param]();
    const isOpen = frame.end === undefined || slot.members.some(lazyBlockOf);
    const early = isOpen && !frame.fields.has(slot) ? this.earlyLet(frame, slot) : undefined;
    const computed = frame.lets.get(slot) ?? early;
    if (!computed) return this.field(frame, slot).value();
    return this.resolve(frame, slot, computed.member.value, computed.here);
  };

  /** A `let`'s value, or one of the conditions around it. Either may lead back to it. */
  private resolve(frame: DraftStruct, slot: Slot, expr: Expr, here: Here): Value {
    if (frame.resolving.has(slot)) fault(`'${slot.name}' depends on itself`);
    frame.resolving.add(slot);
    try {
      return this.evaluate(expr, here);
    } finally {
      frame.resolving.delete(slot);
    }
  }

  private earlyLet(frame: DraftStruct, slot: Slot): ReturnType<DraftStruct["lets"]["get"]> {
    if (frame.lets.has(slot)) return undefined;
    for (const member of slot.members) {
      if (member.kind !== "let") continue;
      const block = lazyBlockOf(member);
      const here = (block && frame.lazyPlaces.get(block)) ?? { ...frame.here, frame };
      if (
        member.guards.every((guard) => truthy(this.resolve(frame, slot, guard.member.condition, here)) === guard.holds)
      )
        return { member, here };
    }
    return undefined;
  }

  private field(frame: DraftStruct, slot: Slot): Written {
    const written = frame.fields.get(slot);
    if (written) return written;
    if (slot.members.some((declared) => declared.kind === "field" && isPointer(declared.type))) {
      refuse(
        { parent: frame.here.path, step: slot.name },
        "is read with 'at', which cannot be run backwards, and other fields depend on it",
      );
    }
    const passed =
      frame.end !== undefined || slot.members.every(({ guards }) => guards.length > 0 && this.ruledOut(frame, guards));
    return passed ? absent(slot.name, "value") : unknown("later");
  }

  /** Whether the struct has gone past these conditions by another branch. */
  private ruledOut(frame: DraftStruct, guards: Slot["members"][number]["guards"]): boolean {
    return guards.some(({ member: branch, holds }) => frame.branches.get(branch) === !holds);
  }

  private read({ place, aspect }: ExprOf<"read">, here: Here): Value {
    if (aspect !== "value") {
      const written = this.written(place, here);
      return (aspect === "raw" ? written?.raw?.() : written?.decoded) ?? absent("it", aspect);
    }
    if (place.kind === "slot") return this.readSlot(enclosing(here.frame, place.slot.struct), place.slot);
    if (place.kind === "member") return member(this.evaluate(place.object, here), place.name);
    if (place.kind === "element") return index(this.evaluate(place.array, here), this.evaluate(place.index, here));
    return place.kind === "whole"
      ? this.evaluate(place.object, here)
      : (here.locals.get(place.local) ?? unknown("later")).value();
  }

  private written(place: Place, here: Here): Written | undefined {
    if (place.kind === "local") return here.locals.get(place.local) ?? unknown("later");
    if (place.kind === "slot") return this.field(enclosing(here.frame, place.slot.struct), place.slot);
    if (place.kind === "whole") return undefined;
    const holder = this.evaluate(place.kind === "member" ? place.object : place.array, here);
    if (place.kind === "member")
      return holder instanceof DraftStruct ? this.field(holder, holder.slot(place.name)) : undefined;
    return holder instanceof DraftArray ? holder.items.at(Number(asInt(this.evaluate(place.index, here)))) : undefined;
  }

  private start(place: Place, here: Here): number {
    const whole = place.kind === "whole" ? this.evaluate(place.object, here) : undefined;
    return whole instanceof DraftStruct ? whole.here.position : this.extent(place, here).start;
  }

  private extent(place: Place, here: Here): Extent {
    if (place.kind !== "whole")
      return this.written(place, here) ?? fault("a field that it names lies nowhere in the data");
    const whole = this.evaluate(place.object, here);
    if (whole instanceof DraftStruct)
      return { buffer: whole.here.buffer, start: whole.here.position, end: whole.end ?? unknown("later") };
    return whole instanceof DraftArray ? whole.extent : fault(`${describe(whole)} lies nowhere in the data`);
  }

  private checksum({ checksum, parts, lsb }: ExprOf<"checksum">, here: Here, own?: Extent): Value {
    let state = checksum.initial;
    for (const part of parts) {
      if (part.kind === "value") {
        state = sumValue(checksum, state, this.evaluate(part.value, here, own));
        continue;
      }
      const [{ buffer, start }, { end }] = [this.extent(part.first, here), this.extent(part.last, here)];
      for (
        let i = this.blanks.length - 1;
        i >= 0 && (this.blanks[i].buffer !== buffer || this.blanks[i].end > start);
        i--
      ) {
        const blank = this.blanks[i];
        if (!blank.isFilled && blank !== own && blank.buffer === buffer && blank.start < end) unknown(blank);
      }
      state = sumSpan(
        undefined,
        checksum,
        "",
        state,
        { stream: streamOver(buffer.bytes), start, end },
        resolveOrder(lsb, here.little),
      );
    }
    return checksum.finish(state);
  }

  private window(what: "size" | "offset", holder: Value, here: Here): Value {
    if (!(holder instanceof DraftStruct)) return fault(`${describe(holder)} is not a struct, so it names no window`);
    const { buffer, base, limit } = holder.here;
    if (what === "size") return Math.floor(((limit ?? this.ahead()) - base) / 8);
    const isHere = buffer === here.buffer && base === here.base && limit === here.limit;
    return Math.ceil(((isHere ? here.position : this.ahead()) - base) / 8);
  }

  /** Known only when it is asked again, after the bits have been written. */
  private peek(target: Type, { buffer, position, little }: Here): Value {
    if (target.kind !== "integer" || target.stored.ranks || position + target.stored.width > buffer.length)
      return this.ahead();
    const { width, lsb, little: order } = target.stored;
    const stored = streamOver(buffer.bytes).unsigned(
      position,
      width,
      resolveOrder(lsb, little),
      resolveOrder(order, little),
    );
    return target.sign === "none"
      ? stored
      : target.sign === "twos"
        ? toInt(BigInt.asIntN(width, BigInt(stored)))
        : this.ahead();
  }

  private ahead(): never {
    this.hasLookedAhead = true;
    return unknown("ahead");
  }
}

const streamOver = (bytes: Uint8Array): Stream => new Stream(Space.of(memorySource(bytes)));

function unknown(reason: Unknown["reason"]): never {
  throw new Unknown(reason);
}

function enclosing(frame: DraftStruct | undefined, struct: Struct): DraftStruct {
  if (!frame) return fault(`${struct.name} is not being written here`);
  return frame.struct === struct ? frame : enclosing(frame.here.frame, struct);
}

function parentOf(value: Value): DraftStruct {
  return (value instanceof DraftStruct ? value.here.frame : undefined) ?? fault(`${describe(value)} has no parent`);
}

function rootOf(frame: DraftStruct, user: Struct): DraftStruct {
  const { frame: above } = frame.here;
  return !above || (frame.struct.isRoot && frame.struct.file === user.file) ? frame : rootOf(above, user);
}
