// Attributes and their kin, of which only a few decide where members lie.
import type { Cursor } from "./cursor";
import type { Scope } from "./scope";
import { parseTypeName } from "./specifiers";
import { refuseAt, type Token } from "./tokens";

export interface Attributes {
  /** Where it is said. Keil's and IAR's keyword `__packed` may stand where GCC's attribute does nothing. */
  packed?: Token;
  aligned?: number;
  countedBy?: string;
}

export const ATTRIBUTE_WORDS = [
  "__attribute__",
  "__attribute",
  "__declspec",
  "_Alignas",
  "alignas",
  "__asm__",
  "__asm",
  "asm",
];
const UNSUPPORTED = ["mode", "vector_size", "ext_vector_type", "scalar_storage_order", "ms_struct", "randomize_layout"];
const MAX_ALIGNMENT = 2n ** 28n;

/** Reads all that stand here, into `found`. */
export function parseAttributes(cursor: Cursor, scope: Scope, found: Attributes = {}): Attributes {
  for (;;) {
    const first = cursor.current;
    if (cursor.accept("__packed")) found.packed = first;
    else if (cursor.accept("_Alignas", "alignas")) parseAlignment(cursor, scope, found);
    else if (cursor.accept("__attribute__", "__attribute")) parseList(cursor, scope, found, "(())");
    else if (cursor.accept("__declspec")) parseList(cursor, scope, found, "()");
    else if (cursor.at("[") && cursor.peek().text === "[") parseList(cursor, scope, found, "[[]]");
    else if (cursor.accept(...ATTRIBUTE_WORDS)) cursor.skip();
    else return found;
  }
}

function parseList(cursor: Cursor, scope: Scope, found: Attributes, brackets: string): void {
  const half = brackets.length / 2;
  for (const open of brackets.slice(0, half)) cursor.expect(open);
  do {
    if (cursor.peek().text === "::") cursor.index += 2;
    if (cursor.current.kind !== "name") continue;
    const token = cursor.next();
    const name = token.text.replace(/^__(.+)__$/, "$1");
    if (UNSUPPORTED.includes(name)) refuseAt(token, `The attribute '${name}' is not supported.`);
    if (name === "packed") found.packed = token;
    if (name === "counted_by") found.countedBy = cursor.peek().text;
    if (name === "aligned" || name === "align") parseAlignment(cursor, scope, found);
    else if (cursor.at("(")) cursor.skip();
  } while (cursor.accept(","));
  for (const close of brackets.slice(half)) cursor.expect(close);
}

function parseAlignment(cursor: Cursor, scope: Scope, found: Attributes): void {
  const place = cursor.current;
  let bytes = BigInt(scope.abi.largestAlignment);
  if (cursor.accept("(")) {
    const type = cursor.nested(() => parseTypeName(cursor, scope));
    bytes = type ? BigInt(scope.measure(type, place).alignment) : scope.evaluate(cursor).value;
    cursor.expect(")");
  }
  if (bytes < 0n || bytes > MAX_ALIGNMENT || bytes & (bytes - 1n))
    refuseAt(place, `An alignment is a power of two, and ${bytes} will not do.`);
  if (bytes > 0n) found.aligned = Math.max(found.aligned ?? 1, Number(bytes));
}
