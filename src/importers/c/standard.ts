// What the compiler and the system's headers would declare, since those are not read.
import type { Abi } from "./abi";
import { integer, type CType } from "./types";

const WIDTHS = [8, 16, 32, 64];

const SYSTEM_HEADER =
  /^(std(int|bool|def|lib|io|arg|align)|inttypes|limits|string|assert|math|float|time|errno|[uw]char|unistd|features|linux\/types|(sys|asm|bits)\/.*)\.h$/;

export const isSystemHeader = (name: string): boolean => SYSTEM_HEADER.test(name);

export function predefinedMacros(abi: Abi): string {
  const { word, isLittle, macros, isCharSigned } = abi;
  return defines([
    ...macros.map((name) => `${name} 1`),
    ...(isCharSigned ? [] : ["__CHAR_UNSIGNED__ 1"]),
    ...["__STDC__ 1", "__STDC_VERSION__ 201710L", "__GNUC__ 12", "__GNUC_MINOR__ 2", "__CHAR_BIT__ 8"],
    ...["__SIZEOF_INT__ 4", `__SIZEOF_LONG__ ${word}`, `__SIZEOF_POINTER__ ${word}`],
    ...["__ORDER_LITTLE_ENDIAN__ 1234", "__ORDER_BIG_ENDIAN__ 4321", `__BYTE_ORDER__ ${isLittle ? 1234 : 4321}`],
    ...["__has_attribute(name) 1", "__has_builtin(name) 0"],
  ]);
}

/** Of the standard headers, CMSIS, Zephyr, BSD and Linux. A header's own definitions take their place. */
export function fallbackMacros({ word }: Abi): string {
  const suffix = (width: number): string => (width === 64 ? "LL" : "");
  const limits = WIDTHS.flatMap((width) => [
    `INT${width}_MAX ${2n ** BigInt(width - 1) - 1n}`,
    `INT${width}_MIN (-INT${width}_MAX - 1)`,
    `UINT${width}_MAX 0x${"F".repeat(width / 4)}`,
    `INT${width}_C(n) (n + 0${suffix(width)})`,
    `UINT${width}_C(n) (n + 0${width >= 32 ? "U" : ""}${suffix(width)})`,
  ]);
  return defines([
    ...limits,
    ...[
      "true 1",
      "false 0",
      "CHAR_BIT 8",
      "UCHAR_MAX 255",
      "USHRT_MAX 65535",
      "INT_MAX INT32_MAX",
      "UINT_MAX UINT32_MAX",
    ],
    ...["SCHAR_MAX INT8_MAX", "SCHAR_MIN INT8_MIN", "SHRT_MAX INT16_MAX", "SHRT_MIN INT16_MIN", "INT_MIN INT32_MIN"],
    ...["LONG_MAX", "INTPTR_MAX"].map((name) => `${name} INT${8 * word}_MAX`),
    ...["SIZE_MAX", "UINTPTR_MAX", "ULONG_MAX"].map((name) => `${name} UINT${8 * word}_MAX`),
    ...["__WORDSIZE", "__BITS_PER_LONG"].map((name) => `${name} ${8 * word}`),
    ...["__PACKED __packed", "__attribute_packed__ __packed"],
    ...["__PACKED_STRUCT struct __packed", "__PACKED_UNION union __packed"],
    ...["__aligned", "__ALIGNED"].map((name) => `${name}(n) __attribute__((aligned(n)))`),
    "__counted_by(name) __attribute__((counted_by(name)))",
    ...["__IO", "__I", "__O", "__IM", "__OM", "__IOM", "__user", "__bitwise", "__BEGIN_DECLS", "__END_DECLS"],
  ]);
}

/** What including a header of the system's does to packing and to the macros of byte order. */
export function effectOfHeader(name: string, { isLittle }: Abi): string {
  const own = isLittle ? "LITTLE" : "BIG";
  const packing = /^pshpack(\d+)\.h$/i.exec(name);
  if (packing) return `#pragma pack(push, ${packing[1]})`;
  if (/^poppack\.h$/i.test(name)) return "#pragma pack(pop)";
  if (name === "asm/byteorder.h")
    return defines([`__${own}_ENDIAN_BITFIELD`, `__${own}_ENDIAN ${isLittle ? 1234 : 4321}`]);
  if (!/endian\.h$|^sys\/(types|param)\.h$|^(netinet|arpa)\//.test(name)) return "";
  return defines(
    ["", "__"].flatMap((prefix) =>
      [`LITTLE_ENDIAN 1234`, `BIG_ENDIAN 4321`, `BYTE_ORDER ${own}_ENDIAN`].map((text) => prefix + text),
    ),
  );
}

const defines = (texts: string[]): string => texts.map((text) => `#define ${text}\n`).join("");

export function standardTypes({ word, isLittle }: Abi): Map<string, CType> {
  const types = new Map<string, CType>();
  const add = (names: string, type: CType): void => names.split(" ").forEach((name) => types.set(name, type));
  for (const n of WIDTHS) {
    add(`int${n}_t int_least${n}_t __int${n}_t __s${n} s${n}`, integer(n / 8, true));
    add(`uint${n}_t uint_least${n}_t __uint${n}_t u_int${n}_t __u${n} u${n}`, integer(n / 8, false));
    if (n > 8) add(`__le${n}`, { ...integer(n / 8, false), order: isLittle ? undefined : "le" });
    if (n > 8) add(`__be${n}`, { ...integer(n / 8, false), order: isLittle ? "be" : undefined });
    // C libraries agree only on the wider of these.
    if (n < 32) continue;
    add(`int_fast${n}_t`, integer(Math.max(word, n / 8), true));
    add(`uint_fast${n}_t`, integer(Math.max(word, n / 8), false));
    add(`float${n}_t _Float${n}`, { kind: "float", size: n / 8 });
  }
  add("size_t uintptr_t u_long", integer(word, false));
  add("ssize_t intptr_t ptrdiff_t", integer(word, true));
  add("intmax_t", integer(8, true));
  add("uintmax_t", integer(8, false));
  add("u_char", integer(1, false));
  add("u_short", integer(2, false));
  add("u_int", integer(4, false));
  add("bool _Bool", { kind: "boolean" });
  add("_Float16 __fp16", { kind: "float", size: 2 });
  add("char16_t", { ...integer(2, false), isCharacter: true });
  add("char32_t", { ...integer(4, false), isCharacter: true });
  add("wchar_t", { ...integer(4, true), isCharacter: true });
  if (word === 8) add("time_t off_t", integer(8, true));
  if (word === 8) add("__int128_t", integer(16, true));
  if (word === 8) add("__uint128_t", integer(16, false));
  return types;
}
