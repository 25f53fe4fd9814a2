// An expression backwards: the values of `it` that might give a result.
import type { Expr, ExprOf, Local } from "../../language/program";
import { walk } from "../../language/traverse";
import { exactOf, INVERSES } from "../../language/values/inverses";
import { BINARY_OPERATORS, UNARY_OPERATORS } from "../../language/values/operators";
import { asText, Fault, type Value } from "../../language/values/value";

export class Inverter {
  /** Why ways back came to nothing, in the order in which they were tried. */
  readonly faults: Fault[] = [];

  constructor(
    private readonly it: Local,
    /** For the parts that do not name `it`. */
    private readonly evaluate: (expr: Expr) => Value,
  ) {}

  namesIt(expr: Expr): boolean {
    let found = false;
    walk({ exprs: [expr] }, { place: (place) => (found ||= place.kind === "local" && place.local === this.it) });
    return found;
  }

  /** Only proposals: each must still be run forwards. They come one at a time, since the first is most often right. */
  *proposals(expr: Expr, result: Value): Generator<Value> {
    if (!this.namesIt(expr)) return;
    try {
      yield* this.ofShape(expr, result);
    } catch (thrown) {
      if (!(thrown instanceof Fault)) throw thrown;
      this.faults.push(thrown);
    }
  }

  private *ofShape(expr: Expr, result: Value): Generator<Value> {
    if (expr.kind === "read" && expr.aspect === "value" && expr.place.kind === "local") yield result;
    else if (expr.kind === "conditional") {
      for (const branch of [expr.then, expr.otherwise]) {
        yield* this.proposals(branch, result);
        // A branch such as `"Y" => true` is reached through its condition.
        if (!this.namesIt(branch) && (branch.kind !== "constant" || BINARY_OPERATORS["=="](branch.value, result)))
          yield* this.proposals(expr.condition, branch === expr.then);
      }
    } else if (expr.kind === "unary") {
      yield* this.proposals(
        expr.operand,
        UNARY_OPERATORS[expr.operator](expr.operator === "-" ? exactOf(result) : result),
      );
    } else if (expr.kind === "binary") yield* this.ofBinary(expr, result);
    else if (expr.kind === "nameOf")
      yield* this.proposals(expr.operand, expr.enum.values.get(asText(result)) ?? result);
    else if (expr.kind === "call" && expr.args[0] && Object.hasOwn(INVERSES, expr.name)) {
      const argument = (index: number): Value | undefined => expr.args[index] && this.evaluate(expr.args[index]);
      yield* this.proposals(expr.args[0], INVERSES[expr.name](result, { kind: expr.args[0].type.kind, argument }));
    }
  }

  private *ofBinary({ operator, left, right, type }: ExprOf<"binary">, result: Value): Generator<Value> {
    if (operator === "&&" || operator === "||") {
      for (const side of [left, right]) yield* this.proposals(side, result);
      return;
    }
    const onLeft = this.namesIt(left);
    const [unknown, other] = onLeft ? [left, right] : [right, left];
    if (this.namesIt(other)) return;
    const known = this.evaluate(other);
    if (operator === "==" || operator === "!=") {
      if (result === (operator === "==")) yield* this.proposals(unknown, known);
    } else if (type.kind === "text") {
      const [text, edge] = [asText(result), asText(known)];
      if (onLeft ? text.endsWith(edge) : text.startsWith(edge))
        yield* this.proposals(unknown, onLeft ? text.slice(0, text.length - edge.length) : text.slice(edge.length));
    } else if (Object.hasOwn(OPPOSITES, operator)) {
      const swapped = !onLeft && (operator === "-" || operator === "/");
      const [undo, number] = [BINARY_OPERATORS[swapped ? operator : OPPOSITES[operator]], exactOf(result)];
      yield* this.proposals(unknown, swapped ? undo(known, number) : undo(number, known));
    }
  }
}

const OPPOSITES: Record<string, string> = { "+": "-", "-": "+", "*": "/", "/": "*", "^": "^", "<<": ">>", ">>": "<<" };
