// Constant expressions, of the preprocessor and of C.
import type { Abi } from "./abi";
import { applyBinary, applyUnary, cast, characterValue, commonType, INT, numberValue } from "./arithmetic";
import { Cursor } from "./cursor";
import { refuseAt, type Token } from "./tokens";
import {
  integer,
  isAggregate,
  measure,
  resolved,
  storedInteger,
  type Constant,
  type CType,
  type Measure,
} from "./types";

export interface Surroundings {
  abi: Abi;
  /** Absent in `#if`, where every name is 0 and every integer has 64 bits. */
  declared?: {
    enumerator(name: Token): Constant;
    /** Reads the name of a type, if one starts here. */
    typeName(cursor: Cursor): CType | undefined;
  };
}

const PRECEDENCE = ["||", "&&", "|", "^", "&", "== !=", "< > <= >=", "<< >>", "+ -", "* / %"].map((level) =>
  level.split(" "),
);

export function evaluate(cursor: Cursor, surroundings: Surroundings): Constant {
  return new Evaluator(cursor, surroundings).conditional();
}

class Evaluator {
  /** Within the side of `&&`, `||` or `? :` that does not count, where nothing fails. */
  private unneeded = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly surroundings: Surroundings,
  ) {}

  conditional(): Constant {
    const { cursor } = this;
    const condition = this.binary(0);
    if (!cursor.accept("?")) return condition;
    const then = this.operand(condition.value !== 0n, () => this.conditional());
    cursor.expect(":");
    const otherwise = this.operand(condition.value === 0n, () => this.conditional());
    return cast(
      { ...(condition.value === 0n ? otherwise : then), written: undefined },
      commonType(then.type, otherwise.type),
    );
  }

  private operand(isNeeded: boolean, parse: () => Constant): Constant {
    this.unneeded += Number(!isNeeded);
    const value = this.cursor.nested(parse);
    this.unneeded -= Number(!isNeeded);
    return value;
  }

  private binary(lowest: number): Constant {
    const [first, start] = [this.cursor.current, this.cursor.index];
    let left = this.cursor.nested(() => this.unary());
    for (;;) {
      left = this.named(left, first, start);
      const operator = this.cursor.current;
      const level = PRECEDENCE.findIndex((operators) => operators.includes(operator.text));
      if (level < lowest) return left;
      this.cursor.next();
      const isDecided = operator.text === (left.value === 0n ? "&&" : "||");
      const result = applyBinary(
        operator.text,
        left,
        this.operand(!isDecided, () => this.binary(level + 1)),
      );
      if (typeof result === "string" && this.unneeded === 0) refuseAt(operator, result);
      left = typeof result === "string" ? left : result;
    }
  }

  /** What a macro expanded to is written as its name. */
  private named(constant: Constant, { macro }: Token, start: number): Constant {
    if (macro?.length !== this.cursor.index - start) return constant;
    return { ...constant, written: { text: macro.name, names: [[macro.name, constant.value]] } };
  }

  private unary(): Constant {
    const { cursor } = this;
    const { abi, declared } = this.surroundings;
    const token = cursor.current;
    if (cursor.accept("-", "+", "~", "!")) return applyUnary(token.text, this.binary(PRECEDENCE.length));
    if (cursor.accept("(")) return this.enclosed(token);
    if (token.kind === "number") return numberValue(cursor.next(), declared ? [4, abi.word] : [8, 8]);
    if (token.kind === "character") return { value: characterValue(cursor.next(), abi.isCharSigned), type: INT };
    if (token.kind !== "name") cursor.expected("an integer");
    cursor.next();
    if (!declared) {
      if (cursor.at("(") && this.unneeded === 0) refuseAt(token, `The macro '${token.text}' is not defined.`);
      if (cursor.at("(")) cursor.skip();
      return { value: 0n, type: integer(8, true) };
    }
    const amount = (bytes: number): Constant => ({ value: BigInt(bytes), type: integer(abi.word, false) });
    if (token.text === "sizeof") return amount(this.measure(this.typeOfOperand(), token).size);
    if (/^(_Alignof|alignof|__alignof(__)?)$/.test(token.text))
      return amount(this.measure(this.typeInParentheses(), token).alignment);
    if (/^(__builtin_)?offsetof$/.test(token.text)) return amount(this.offsetOf());
    return declared.enumerator(token);
  }

  /** A cast, or an expression in parentheses. */
  private enclosed(open: Token): Constant {
    const type = this.surroundings.declared?.typeName(this.cursor);
    if (type) {
      this.cursor.expect(")");
      const operand = this.binary(PRECEDENCE.length);
      if (resolved(type).kind === "boolean") return { value: BigInt(operand.value !== 0n), type: integer(1, false) };
      return cast(operand, storedInteger(type) ?? refuseAt(open, "This is not an integer."));
    }
    const inner = this.conditional();
    this.cursor.expect(")");
    const { written } = inner;
    return written?.text.includes(" ") ? { ...inner, written: { ...written, text: `(${written.text})` } } : inner;
  }

  private measure(type: CType, place: Token): Measure {
    return measure(type, this.surroundings.abi, (message) => refuseAt(place, message));
  }

  private typeName(cursor = this.cursor): CType {
    return this.surroundings.declared?.typeName(cursor) ?? cursor.expected("a type that is defined");
  }

  private typeInParentheses(): CType {
    this.cursor.expect("(");
    const type = this.typeName();
    this.cursor.expect(")");
    return type;
  }

  /** What `sizeof` is given: a type, a string, a member as in `((T *)0)->name`, or an integer. */
  private typeOfOperand(): CType {
    const { cursor } = this;
    const token = cursor.current;
    if (/^"[ -[\]-~]*"$/.test(token.text)) {
      const count = { value: BigInt(cursor.next().text.length - 1), type: INT };
      return { kind: "array", element: integer(1, false), count };
    }
    if (!cursor.accept("(")) return this.binary(PRECEDENCE.length).type;
    const ahead = cursor.tokens.slice(cursor.index, cursor.index + 8).map(({ text }) => text);
    const pointer = /^\( (?:struct |union )?\w+ \* \) (?:0|NULL) \)/.exec(ahead.join(" "))?.[0].split(" ");
    if (pointer) {
      const type = this.typeName(
        new Cursor(cursor.tokens.slice(cursor.index + 1, cursor.index + pointer.indexOf("*")), token),
      );
      cursor.index += pointer.length;
      cursor.expect("->");
      return this.follow(type).type;
    }
    const type = this.surroundings.declared?.typeName(cursor) ?? cursor.nested(() => this.typeOfOperand());
    cursor.expect(")");
    return type;
  }

  private offsetOf(): number {
    this.cursor.expect("(");
    const type = this.typeName();
    this.cursor.expect(",");
    const { offset } = this.follow(type);
    this.cursor.expect(")");
    return offset;
  }

  /** Reads a path such as `a.b[2]`. */
  private follow(type: CType): { type: CType; offset: number } {
    const { cursor } = this;
    let offset = 0;
    do {
      const name = cursor.next();
      this.measure(type, name);
      const member = findMember(type, name.text) ?? refuseAt(name, `There is no member '${name.text}' here.`);
      [type, offset] = [member.type, offset + member.offset];
      for (let array = resolved(type); array.kind === "array" && cursor.accept("["); array = resolved(type)) {
        type = array.element;
        offset += Number(this.conditional().value) * this.measure(type, cursor.expect("]")).size;
      }
    } while (cursor.accept("."));
    return { type, offset };
  }
}

function findMember(within: CType, name: string): { type: CType; offset: number } | undefined {
  const type = resolved(within);
  for (const member of (isAggregate(type) && type.body?.members) || []) {
    if (member.width !== undefined) continue;
    const found =
      member.name === undefined
        ? findMember(member.type, name)
        : member.name === name && { type: member.type, offset: 0 };
    if (found) return { type: found.type, offset: member.offset / 8 + found.offset };
  }
  return undefined;
}
