// Numbers, and what is built on one: booleans, enums, registers and scales.
import * as int from "../../codecs/integer";
import { Ratio } from "../../codecs/ratio";
import { MAX_VARINT_BYTES } from "../../codecs/varints";
import type { Expr, RegisterField, Stored, Type, TypeOf } from "../../language/program";
import { BINARY_OPERATORS } from "../../language/values/operators";
import { asRatio, Float } from "../../language/values/value";
import {
  fail,
  guarded,
  lines,
  literal,
  mark,
  order,
  requireBits,
  wantsContent,
  writeKey,
  type Env,
  type Want,
} from "./env";
import { expression } from "./expressions";
import { requireData } from "./holes";

type Base = TypeOf<"integer" | "float" | "boolean" | "varint" | "decimal">;
export type NumberType = Base | TypeOf<"enum" | "register" | "scaled">;

const MAX_SAFE_WIDTH = 53;

function readStored(env: Env, stored: Stored): string {
  const { width, little, lsb, ranks } = stored;
  const { stream, position } = env;
  const packing = `${order(env, lsb)}, ${order(env, little)}`;
  let read = `${stream}.unsigned(${position}, ${width}, ${packing})`;
  if (width === 8) read = `${stream}.u8(${position}, ${order(env, lsb)})`;
  else if (width <= 9) read = `${stream}.few(${position}, ${width}, ${order(env, lsb)})`;
  else if (width === 16 || width === 32 || width === 64) read = `${stream}.u${width}(${position}, ${packing})`;
  if (env.fetched) read = env.fetched(stored);
  return ranks ? `reorderBytes(${read}, ${env.unit.constant(ranks)})` : read;
}

export function readInteger(env: Env, { stored, sign }: TypeOf<"integer">): string {
  const read = readStored(env, stored);
  const { width } = stored;
  if (sign === "none") return read;
  if (sign === "magnitude") return `fromSignMagnitude(${read}, ${width})`;
  return width <= 32 ? `(${read} << ${32 - width} >> ${32 - width})` : `fromTwosComplement(${read}, ${width})`;
}

export function baseOf(type: Type): Type {
  return "base" in type ? baseOf(type.base) : type;
}

export function emitNumber(env: Env, type: NumberType, want: Want): string {
  const { unit, mode, stream, position } = env;
  const base = baseOf(type) as Base;
  const outputs = mode === "read" || mode === "write" || mode === "trace";
  // A scale that depends on the data can fault, and so has a problem to find even where no value is wanted.
  const doubtful = base.kind === "decimal" || (type.kind === "scaled" && !linear(type));
  const reads = outputs || wantsContent(want) || (doubtful && mode !== "skim");
  const [raw, start] = [unit.name("raw"), unit.name("start")];
  const span: [string, string, string] = [stream, start, position];

  let bits: string | number;
  let bounds: string;
  let read: () => string;
  if (base.kind === "varint") {
    const length = unit.name("length");
    bits = `8 * ${length}`;
    bounds = lines(
      `const ${length} = varintLength(${stream}, ${position}, ${env.end}, ${order(env, base.lsb)});`,
      `if (${length} === 0) ${fail(env, '"the number is cut short: its last byte says that more follow"', env.end)}`,
      `if (${length} < 0) ${fail(env, literal(`the number goes on for more than ${MAX_VARINT_BYTES} bytes`))}`,
    );
    read = () => `readVarint(${stream}, ${position}, ${length}, ${literal(base.format)}, ${order(env, base.lsb)})`;
  } else {
    bits = base.stored.width;
    bounds = requireBits(env, bits);
    read = () => (base.kind === "integer" ? readInteger(env, base) : readStored(env, base.stored));
  }
  bounds = lines(bounds, requireData(env, bits, want));
  if (!reads) return lines(bounds, `${position} += ${bits};`);

  const lsb = order(env, base.kind === "varint" ? base.lsb : base.stored.lsb);
  const little = order(env, base.kind !== "varint" && base.stored.little);
  const deliver = (out: () => string, stored: string): string => {
    if (mode === "trace")
      return `t.number(${unit.constant(type)}, ${span.join(", ")}, ${lsb}, ${little}, ${out()}, ${stored});`;
    return mode === "write" ? `w.scalar(${out()});` : want.out ? `${want.out} = ${out()};` : "";
  };
  const valid = guarded(
    env,
    () =>
      lines(
        want.raw && `${want.raw} = ${raw};`,
        want.value
          ? `${want.value} = ${valueOf(env, type, raw)};`
          : doubtful && !outputs && type.kind === "scaled" && `${valueOf(env, type, raw)};`,
        type.kind === "register" && mode === "write"
          ? writeRegister(env, type, raw)
          : deliver(() => plainOf(env, type, raw), raw),
        mode === "trace" && traceScale(env, type),
      ),
    mark(env, span, "e.message"),
  );
  if (base.kind !== "decimal")
    return lines(bounds, `const ${start} = ${position}, ${raw} = ${read()};`, `${position} += ${bits};`, valid);
  // What is no decimal keeps its stored digits, in hex. In a view, where no problem tells of that, it is null.
  const nibbles = unit.name("nibbles");
  return lines(
    bounds,
    `const ${start} = ${position}, ${nibbles} = ${read()}.toString(16).padStart(${base.stored.width / 4}, "0");`,
    `const ${raw} = decodeDecimal(${nibbles}, ${unit.constant(base)});`,
    `${position} += ${bits};`,
    `if (typeof ${raw} === "object") { ${deliver(() => `r.isInView(${env.depth}) ? null : ${nibbles}`, "undefined")} ${mark(env, span, `${raw}.reason`)} } else { ${valid} }`,
  );
}

/** Writing a value back needs the factors and offsets that the data gave. */
function traceScale(env: Env, type: Type): string {
  if (type.kind !== "scaled") return "";
  const variable = [type.factor, type.offset].filter(({ kind }) => kind !== "constant");
  const calls = variable.map((expr) => `t.scale(${env.unit.constant(expr)}, ${expression(env, expr)});`);
  return lines(...calls, traceScale(env, type.base));
}

/** As expressions see it. */
function valueOf(env: Env, type: Type, raw: string): string {
  const { unit } = env;
  switch (type.kind) {
    case "boolean":
      return `(${raw} !== 0)`;
    case "float":
      return `new Float(floatFromBits(${raw}, ${literal(type.format)}), ${literal(type.format)})`;
    case "decimal": {
      const power = unit.constant(
        type.places > 0 ? new Ratio(1, int.powerOfTen(type.places)) : new Ratio(int.powerOfTen(-type.places)),
      );
      return type.places === 0 ? raw : `new Ratio(${raw}).times(${power})`;
    }
    case "register":
      return `new RegisterValue(${unit.constant(type.register)}, ${raw})`;
    case "scaled": {
      const [times, plus] = ["*", "+"].map((operator) => unit.constant(BINARY_OPERATORS[operator]));
      unit.fallible ||= !linear(type);
      return `${plus}(${times}(${valueOf(env, type.base, raw)}, ${expression(env, type.factor)}), ${expression(env, type.offset)})`;
    }
    default:
      return raw;
  }
}

/** As the library gives it. Text and JSON get a float's shortest form, and need no `bigint` for a small value. */
function plainOf(env: Env, type: Type, raw: string): string {
  switch (type.kind) {
    case "integer":
      return type.stored.width > MAX_SAFE_WIDTH && env.mode !== "write" ? `BigInt(${raw})` : raw;
    case "float": {
      const value = `floatFromBits(${raw}, ${literal(type.format)})`;
      return env.mode === "write" ? `shortestFloat(${value}, ${literal(type.format)})` : value;
    }
    case "decimal":
      return type.digits < 15 && type.places >= 0 && type.places <= 22
        ? `${raw} / 1e${type.places}`
        : `exactPlain(${valueOf(env, type, raw)})`;
    case "enum":
      return `(${env.unit.constant(type.enum.names)}.get(${raw}) ?? ${plainOf(env, type.base, raw)})`;
    case "register": {
      const shown = type.register.fields.filter(({ member }) => !member.hidden);
      return `{ ${shown.map((field) => `${propertyKey(field.member.name)}: ${registerField(env, type, field, raw)}`).join(", ")} }`;
    }
    case "scaled":
      return scaledPlain(env, type, raw);
    default:
      return valueOf(env, type, raw);
  }
}

/** In an object literal, only a computed `__proto__` makes a property. */
export function propertyKey(name: string): string {
  return name === "__proto__" ? `[${literal(name)}]` : literal(name);
}

function registerField(env: Env, type: TypeOf<"register">, field: RegisterField, raw: string): string {
  const { low, width, as } = field;
  if (type.base.stored.width > 32) return `plainField(${env.unit.constant(field)}, ${raw})`;
  const bits = `(${raw} << ${32 - low - width} ${as === "signed" ? ">>" : ">>>"} ${32 - width})`;
  return as === "flag"
    ? `${bits} !== 0`
    : typeof as === "object"
      ? `${env.unit.constant(as.names)}.get(${bits}) ?? ${bits}`
      : bits;
}

function writeRegister(env: Env, type: TypeOf<"register">, raw: string): string {
  const shown = type.register.fields.filter(({ member }) => !member.hidden);
  const fields = shown.map(
    (field) => `${writeKey(env, field.member.name)} w.scalar(${registerField(env, type, field, raw)});`,
  );
  return lines("w.openObject();", ...fields, "w.closeObject();");
}

/** The scale as `(raw * times + plus) / over`, in whole numbers, if it is constant. */
function linear({ factor, offset }: TypeOf<"scaled">): { times: int.Int; plus: int.Int; over: int.Int } | undefined {
  const exact = (expr: Expr): Ratio | undefined =>
    expr.kind === "constant" && !(expr.value instanceof Float) ? asRatio(expr.value) : undefined;
  const [a, b] = [exact(factor), exact(offset)];
  if (!a || !b) return undefined;
  const over = int.divide(
    int.multiply(a.denominator, b.denominator),
    int.greatestCommonDivisor(a.denominator, b.denominator),
  );
  return { times: a.times(new Ratio(over)).numerator, plus: b.times(new Ratio(over)).numerator, over };
}

function scaledPlain(env: Env, type: TypeOf<"scaled">, raw: string): string {
  const { base } = type;
  const narrow = base.kind === "integer" && base.stored.width <= MAX_SAFE_WIDTH;
  const scale = linear(type);
  if (narrow && scale && typeof scale.over === "number") {
    const largest = int.add(
      int.multiply(int.powerOfTwo(base.stored.width), int.absolute(scale.times)),
      int.absolute(scale.plus),
    );
    // One division of two exact integers rounds once, and so gives the nearest number.
    if (typeof largest === "number") return `(${raw} * (${scale.times}) + (${scale.plus})) / ${scale.over}`;
  }
  return `${narrow ? "asDouble" : "exactPlain"}(${valueOf(env, type, raw)})`;
}
