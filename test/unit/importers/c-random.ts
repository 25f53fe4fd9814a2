// Random C declarations, with initialisers for them and the values that those put in. Nothing here knows where a member lies.

export interface Target {
  abi: string;
  /** What its gcc and objcopy start with. */
  prefix: string;
  flags: string[];
  longBits: number;
  isCharSigned: boolean;
}

export const TARGETS: Target[] = [
  { abi: "x86-64", prefix: "x86_64-linux-gnu-", flags: [], longBits: 64, isCharSigned: true },
  { abi: "arm32", prefix: "arm-none-eabi-", flags: ["-fno-short-enums"], longBits: 32, isCharSigned: false },
  { abi: "arm-none-eabi", prefix: "arm-none-eabi-", flags: [], longBits: 32, isCharSigned: false },
  { abi: "be32", prefix: "powerpc-linux-gnu-", flags: [], longBits: 32, isCharSigned: false },
];

/** A header of `count` records. Each has `fill()`, which gives an initialiser, and the value that it stands for. */
export function randomHeader({ below, pick }, { longBits, isCharSigned }: Target, count: number) {
  const lines = ["#include <stdint.h>", "#include <stddef.h>", "#define PACKED __attribute__((packed))"];
  let serial = 0;
  const fresh = (prefix) => `${prefix}${serial++}`;
  const sometimes = (odds, text) => (below(odds) === 0 ? text : "");
  const aligned = () => `__attribute__((aligned(${pick([1, 2, 4, 8, 16])})))`;

  const whole = (bits, signed) => {
    const raw = below(5) === 0 ? -1n : (BigInt(below(2 ** 32)) << 32n) | BigInt(below(2 ** 32));
    const value = signed ? BigInt.asIntN(bits, raw) : BigInt.asUintN(bits, raw);
    return [
      value < 0n ? `(${value + 1n}LL - 1)` : `${value}ULL`,
      Number.isSafeInteger(Number(value)) ? Number(value) : String(value),
    ];
  };
  const integer = (c, bits, signed) => ({ c, bits, fill: (width = bits) => whole(width, signed) });
  const integers = [
    ...[8, 16, 32, 64].flatMap((n) => [integer(`uint${n}_t`, n, false), integer(`int${n}_t`, n, true)]),
    integer("unsigned char", 8, false),
    integer("signed char", 8, true),
    integer("short int", 16, true),
    integer("unsigned", 32, false),
    integer("int", 32, true),
    integer("long", longBits, true),
    integer("long unsigned int", longBits, false),
    integer("long long", 64, true),
    integer("size_t", longBits, false),
  ];
  const char = integer("char", 8, isCharSigned);
  const boolean = {
    c: "_Bool",
    bits: 1,
    fill: () =>
      pick([
        ["1", true],
        ["0", false],
      ]),
  };
  const float = (c) => ({ c, fill: (value = (below(4001) - 2000) / 8) => [String(value), value] });
  const pointer = (form) => ({ c: "void", form, fill: (value = below(2 ** 31)) => [`(void *)${value}`, value] });

  const enumeration = () => {
    const values = [0, 1, pick([2, 3, -1, -2]), pick([5, 200, 300, 70000, 2 ** 31 + 5, 2 ** 33])];
    const names = values.map(() => fresh("K"));
    const c = `enum ${fresh("e")}`;
    lines.push(
      `${c} { ${names[0]}, ${names[1]}, ${names[2]} = ${values[2]}, ${names[3]} = ${values[3]} }${sometimes(3, " PACKED")};`,
    );
    return { c, bits: 8, least: 2, fill: (width?, name = pick(width ? names.slice(0, 3) : names)) => [name, name] };
  };
  const alias = (type) => {
    const c = fresh("t");
    const attribute = sometimes(2, aligned());
    lines.push(`typedef ${type.c} ${c} ${attribute};`);
    return { ...type, c, isAlone: Boolean(attribute) };
  };
  const length = () => {
    const [value, name] = [1 + below(4), fresh("N")];
    if (below(3) > 0) return [value, value];
    lines.push(
      `#define ${name} ${pick([`${value}u`, `(${value} + 0)`, `sizeof(char[${value}])`, `(0x${value}0 >> 4)`])}`,
    );
    return [name, value];
  };
  const array = (type) => {
    const [written, value] = length();
    const fill = () => {
      const items = Array.from({ length: value }, () => type.fill());
      return [`{ ${items.map(([text]) => text).join(", ")} }`, items.map(([, item]) => item)];
    };
    return { c: type.c, form: (name) => (type.form ?? String)(`${name}[${written}]`), fill };
  };
  const text = () => {
    const size = 1 + below(7);
    return {
      c: "char",
      form: (name) => `${name}[${size}]`,
      fill: (value = "station".slice(0, below(size + 1))) => [`"${value}"`, value],
    };
  };

  const records = [];
  const typeOf = (depth) =>
    pick([
      ...Array(5).fill(() => pick(integers)),
      () => pick([boolean, float("float"), float("double"), float("long double")]),
      () => pick([pointer((name) => `*${name}`), pointer((name) => `(*${name})(int, char *)`)]),
      () => alias(pick(integers)),
      text,
      enumeration,
      (type = typeOf(depth + 1)) => (type.isAlone || depth > 2 ? type : array(type)),
      () => (depth < 2 ? aggregate(depth + 1, "") : text()),
      () => pick(records.filter(({ weight }) => weight < 12)) ?? boolean,
    ])();

  const member = (depth) => {
    const name = fresh("m");
    const attributes = sometimes(12, " PACKED") + sometimes(12, ` ${aligned()}`);
    const kind = below(12);
    if (kind === 0 && depth < 2) {
      const inner = aggregate(depth + 1, "");
      return { c: `${inner.c};`, parts: inner.parts };
    }
    if (kind === 1) {
      const { c, bits } = pick(integers);
      return { c: `${c} : ${below(2) * below(bits + 1)}${attributes};` };
    }
    const type =
      kind < 6
        ? pick([pick(integers), pick(integers), pick(integers), char, boolean, enumeration()])
        : kind === 6
          ? char
          : typeOf(depth);
    const width =
      kind < 6 ? Math.max(type.least ?? 1, 1 + below(pick([type.bits, Math.min(type.bits, 7)]))) : undefined;
    const alignas = width || type.c.includes("{") || type.weight ? "" : sometimes(25, "_Alignas(16) ");
    const parts = () => {
      const [written, value] = type.fill(width);
      return [[name, written, value]];
    };
    return {
      c: `${alignas}${type.c} ${(type.form ?? String)(name)}${width ? ` : ${width}` : ""}${attributes};`,
      parts,
    };
  };

  const aggregate = (depth, tag) => {
    const keyword = below(4) === 0 ? "union" : "struct";
    const members = Array.from({ length: 1 + below(depth > 0 ? 3 : 8) }, () => member(depth));
    while (!members.some(({ parts }) => parts)) members.push(member(depth));
    const named = members.filter(({ parts }) => parts);
    const parts = () => (keyword === "union" ? [pick(named)] : named).flatMap((each) => each.parts());
    const fill = () => {
      const filled = parts();
      const value = Object.fromEntries(filled.map(([name, , item]) => [name, item]));
      return [`{ ${filled.map(([name, written]) => `.${name} = ${written}`).join(", ")} }`, value];
    };
    const body = members.map(({ c }) => `  ${c}\n`).join("");
    return {
      c: `${keyword} ${sometimes(8, "PACKED ")}${tag} {\n${body}}${sometimes(8, " PACKED")}${sometimes(8, ` ${aligned()}`)}`,
      keyword,
      parts,
      fill,
    };
  };

  while (records.length < count) {
    const [tag, before] = [fresh("r"), serial];
    const { c, keyword, fill } = aggregate(0, tag);
    const pack = sometimes(3, String(pick([1, 2, 4, 8])));
    const [open, close] = pick([
      [`#pragma pack(push, ${pack})`, "#pragma pack(pop)"],
      [`#pragma pack(${pack})`, "#pragma pack()"],
      [`_Pragma("pack(push, ${pack})")`, '_Pragma("pack(pop)")'],
    ]);
    lines.push(...(pack ? [open, `${c};`, close] : [`${c};`]));
    records.push({ c: `${keyword} ${tag}`, tag, weight: serial - before, fill: () => fill() });
  }
  return { header: `${lines.join("\n")}\n`, records };
}
