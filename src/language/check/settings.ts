// `endian`, `bitorder` and `encoding`.
import { COMMON_ENCODINGS, findEncoding, printable, type TextEncoding } from "../../codecs/text";
import type { Range } from "../diagnostics";
import type { Expr, Order, Packing } from "../program";
import type * as syntax from "../syntax/tree";
import { checkConstantText } from "./declarations";
import { checkCondition, checkMatch, conditional } from "./expressions";
import { BROKEN, constant, report, reportUnknown, type Scope, type Settings } from "./scope";

type Setting = syntax.MemberOf<"endian" | "bitorder" | "encoding">;

export function isSetting(member: syntax.Member): member is Setting {
  return member.kind === "endian" || member.kind === "bitorder" || member.kind === "encoding";
}

/** The settings that hold after a statement. `little` is given where the data chooses the byte order. */
export function applySetting(scope: Scope, { kind, value }: Setting): { settings: Settings; little?: Expr } {
  const { settings } = scope;
  if (kind === "encoding") {
    const encoding = checkEncoding(scope, value) ?? settings.encoding;
    scope.checker.firstEncoding ??= encoding.name;
    return { settings: { ...settings, encoding } };
  }
  const choice = checkChoice(scope, value, kind === "endian" ? ["big", "little"] : ["msb", "lsb"]);
  if (choice.kind === "constant" || choice === BROKEN) {
    const chosen = choice.kind === "constant" && choice.value === true;
    return { settings: { ...settings, [kind === "endian" ? "little" : "lsb"]: chosen } };
  }
  if (kind === "endian") return { settings: { ...settings, little: "data" }, little: choice };
  report(scope, value, "The data can choose the byte order, but not the bit order.");
  return { settings };
}

/** False for the first word, true for the second. */
function checkChoice(scope: Scope, node: syntax.Expr, words: string[]): Expr {
  if (node.kind === "conditional") {
    const [then, otherwise] = [node.then, node.otherwise].map((branch) => checkChoice(scope, branch, words));
    return conditional(checkCondition(scope, node.condition), then, otherwise);
  }
  if (node.kind === "match") return checkMatch(scope, node, (body) => checkChoice(scope, body, words));
  if (node.kind === "error") return BROKEN;
  if (node.kind === "name" && words.includes(node.name)) return constant(node.name === words[1]);
  const name = { ...node, text: scope.module.file.excerpt(node) };
  return reportUnknown(scope, name, `Expected '${words[0]}' or '${words[1]}', not '${printable(name.text)}'.`, words);
}

export function checkEncoding(scope: Scope, node: syntax.Expr): TextEncoding | undefined {
  const name = checkConstantText(scope, node, "utf-8");
  const encoding = name && findEncoding(name.text);
  if (name && !encoding)
    reportUnknown(scope, name, `There is no encoding '${printable(name.text)}'.`, COMMON_ENCODINGS);
  return encoding;
}

/** What the top of an imported file states counts as stated by each of its declarations. */
export function withFileSettings(scope: Scope): Scope {
  if (scope.module.isEntry) return scope;
  let { settings } = scope;
  const seen = new Set<string>();
  for (const member of scope.module.tree.members) {
    if (!isSetting(member) || seen.has(member.kind) || namesRootField(scope, member.value)) continue;
    seen.add(member.kind);
    ({ settings } = applySetting({ ...scope, settings }, member));
  }
  return { ...scope, settings };
}

/** An order that the root's own data chooses reaches a struct only through the root. */
function namesRootField(scope: Scope, node: syntax.Expr): boolean {
  if (node.kind !== "conditional" && node.kind !== "match") return false;
  const { start, end } = node.kind === "match" ? node.subject : node.condition;
  const names = scope.module.file.text.slice(start, end).match(/[\p{L}_$][\p{L}\p{N}_]*/gu);
  return !names?.every((name) => scope.module.declarations.has(name));
}

export function bitOrder({ settings }: Scope): Order {
  return settings.lsb ?? settings.little ?? false;
}

/** How a number of this width is stored here. A suffix changes only how its 8-bit groups combine. */
export function packing(scope: Scope, range: Range, width: number, suffix?: string): Packing {
  const { little, lsb } = scope.settings;
  const depends = width % 8 === 0 ? width > 8 && !suffix && !scope.order : lsb === undefined;
  if (depends && little === undefined) scope.checker.unstatedOrder ??= { module: scope.module, range };
  return { little: suffix ? suffix === "le" : (little ?? false), lsb: bitOrder(scope) };
}
