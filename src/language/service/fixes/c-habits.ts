// C's declarations, none of which is sound in a layout. For a whole header there is `bitfmt import`.
import { isBuiltinType } from "../../check/builtin-types";
import type { Edit } from "../../format/edits";
import { foreignTypeName } from "../../suggest";
import { replacing } from "./fix";

const DECLARATOR = String.raw`[a-z_]\w* *(?:\[[^\]\r\n;]*\] *)*(?:: *\d+ *)?`;
const FIELD = new RegExp(
  String.raw`(?<=(?:^|[{;])[ \t]*)((?:[a-z_]\w*[ \t]+){1,5})(${DECLARATOR}(?:, *${DECLARATOR})*)(?<! )(?=[ \t]*(;|$))`,
  "gim",
);
const KEYWORDS = /^(let|if|else|align|yield|endian|bitorder|encoding|bits|type|import|files|magic|return)$/;

/** `long` is left out, since its width depends on the machine. */
const WIDTHS = new Map([
  ["char", 8],
  ["short", 16],
  ["short int", 16],
  ["int", 32],
  ["", 32],
  ["long long", 64],
  ["long long int", 64],
]);

/** Each habit is one edit, or a few that belong together. `code` has no comments. */
export function findCHabits(code: string): Edit[][] {
  const each = (pattern: RegExp, rewrite: (...groups: string[]) => string | undefined): Edit[][] =>
    [...code.matchAll(pattern)].flatMap((found) => {
      const text = rewrite(...found.slice(1));
      return text === undefined ? [] : [[replacing(found, text)]];
    });
  const habits = [
    ...each(/^[ \t]*#define +(\w+) +(?=\S)/gm, (name) => `const ${name} = `),
    ...each(/#(?!define|include|pragma|if|else|endif)(?= |$)(?<=(?:^|\s)#)/gm, () => "//"),
    ...typedefs(code),
    ...each(/\benum +(\w+)(?=\s*\{)/g, (name) => `enum ${name}: u8`),
    ...each(FIELD, rewriteField),
    ...each(/;(?=([ \t]*[^\s}])?)/g, (more) => (more ? "," : "")),
  ];
  // What a `#` comments out is no code.
  return habits.filter(([{ start }]) => !/(^|\s)# /.test(code.slice(code.lastIndexOf("\n", start) + 1, start)));
}

/** `typedef struct { … } Name` has its name at the other end. */
function typedefs(code: string): Edit[][] {
  return [...code.matchAll(/\btypedef +(struct|enum)(?: +\w+)?(?=\s*\{)/g)].flatMap((head) => {
    let depth = 0;
    const closer = [...code.slice(head.index).matchAll(/\{|\}( *\w+)?/g)].find(
      ([brace]) => (depth += brace === "{" ? 1 : -1) === 0,
    );
    if (!closer?.[1]) return [];
    const start = head.index + closer.index + 1;
    const opening = `${head[1]} ${closer[1].trim()}${head[1] === "enum" ? ": u8" : ""}`;
    return [[replacing(head, opening), { start, end: start + closer[1].length, text: "" }]];
  });
}

function rewriteField(typeWords: string, declarators: string, ending: string): string | undefined {
  const [first, ...others] = typeWords.trim().split(/\s+/);
  const words = (first === "typedef" ? others : [first, ...others]).filter(
    (word) => !/^(const|volatile|struct|enum)$/.test(word),
  );
  const known = cType(words);
  // With no `;`, `length u8` is more likely a field that lacks its colon.
  const type =
    known ?? (ending === ";" && words.length === 1 && !KEYWORDS.test(first) && first !== "long" ? words[0] : undefined);
  if (!type) return undefined;
  const members = declarators.split(/,(?![^[]*\])/).map((declarator) => {
    const [, name, counts, bits] = /(\w+) *(\[.*\])? *(?:: *(\d+))?/.exec(declarator) ?? [];
    if (isBuiltinType(name) && !/^(flag|bool|text|bytes)$/.test(name)) return undefined;
    let full = bits ? `${type.startsWith("i") ? "i" : "u"}${bits}` : type + (counts ?? "").replace(/\[ *\]/, "[..]");
    // An array of plain `char` holds text.
    if (words.join() === "char")
      full = full.replace(/^u8(.*)\[([^\]]*)\]$/, (_, outer, length) => `cstring(${length})${outer}`);
    return first === "typedef" ? `type ${name} = ${full}` : `${name}: ${full}`;
  });
  return members.includes(undefined) ? undefined : members.join(", ");
}

function cType(words: string[]): string | undefined {
  const [sign] = words.filter((word) => word === "signed" || word === "unsigned");
  const rest = words.filter((word) => word !== sign).join(" ");
  if (!sign && words.length < 2) return foreignTypeName(rest) ?? (isBuiltinType(rest) ? rest : undefined);
  return WIDTHS.has(rest) ? `${sign === "unsigned" ? "u" : "i"}${WIDTHS.get(rest)}` : undefined;
}
