// Macros: their definitions, and their expansion.
import { refuseAt, tokenize, type Token } from "./tokens";

export interface Macro {
  name: Token;
  /** Absent if it takes no arguments. */
  params?: string[];
  isVariadic?: boolean;
  body: Token[];
  /** It stands in for a header that is not read, so it expands, but `#ifdef` does not see it. */
  isFallback?: boolean;
}

const MAX_WORK = 2_000_000;
const MAX_DEPTH = 100;
const MAX_PASTED = 1000;

/** What follows `#define`. */
export function parseMacro(directive: Token, [name, ...rest]: Token[]): Macro {
  if (name?.kind !== "name") refuseAt(directive, "'#define' needs a name.");
  if (rest[0]?.text !== "(" || rest[0].followsSpace) return { name, body: rest };
  const close = rest.findIndex(({ text }) => text === ")");
  if (close < 0) refuseAt(name, `The parameters of '${name.text}' are never closed.`);
  const written = rest.slice(1, close);
  const params = written.filter(({ kind }) => kind === "name").map(({ text }) => text);
  const isVariadic = written.at(-1)?.text === "...";
  if (isVariadic && written.at(-2)?.kind !== "name") params.push("__VA_ARGS__");
  return { name, params, isVariadic, body: rest.slice(close + 1) };
}

export class Macros extends Map<string, Macro> {
  private work = 0;

  isDefined(name: string): boolean {
    return this.has(name) && !this.get(name)?.isFallback;
  }

  expand(tokens: Token[], depth = 0): Token[] {
    const output: Token[] = [];
    const input = [...tokens].reverse();
    /** Uses of macros whose expansions are being put out, and how much input there was after each. */
    const open: { name: string; start: number; rest: number }[] = [];
    for (;;) {
      for (let use = open.at(-1); use && input.length <= use.rest; use = open.at(-1)) {
        const { name, start, rest } = use;
        open.pop();
        if (output[start] && input.length === rest)
          output[start] = { ...output[start], macro: { name, length: output.length - start } };
      }
      const token = input.pop();
      if (!token) return output;
      const macro = token.kind === "name" && !token.hidden?.has(token.text) ? this.get(token.text) : undefined;
      if (!macro || (macro.params && input.at(-1)?.text !== "(")) {
        output.push(token);
        continue;
      }
      if (depth > MAX_DEPTH) refuseAt(token, "The macros here are nested too deeply.");
      const { args, last } = macro.params ? takeArguments(macro, token, input) : { args: [], last: token };
      if (!macro.params) open.push({ name: token.text, start: output.length, rest: input.length });
      const result = this.substitute(macro, token, args, depth);
      handOnComments(token, last, result, input, output);
      for (const part of result.reverse()) input.push(part);
    }
  }

  private substitute({ params = [], body, isVariadic }: Macro, use: Token, args: Token[][], depth: number): Token[] {
    const hidden = new Set(use.hidden).add(use.text);
    const made = ({ kind, text, followsSpace }: Token): Token => {
      return { kind, text, followsSpace, startsLine: false, line: use.line, file: use.file };
    };
    this.spend(use, hidden.size + args.reduce((total, { length }) => total + length, 0));
    const result: Token[] = [];
    let previousWasEmpty = false;
    for (let index = 0; index < body.length; index++) {
      if (body[index].text === "##") continue;
      const isPasted = body[index - 1]?.text === "##";
      const isQuoted = body[index].text === "#" && params.includes(body[index + 1]?.text);
      const param = params.indexOf(body[isQuoted ? ++index : index].text);
      let parts = [made(body[index])];
      if (isQuoted) parts = [{ ...parts[0], kind: "string", text: quoted(args[param]) }];
      else if (param >= 0)
        parts = isPasted || body[index + 1]?.text === "##" ? args[param] : this.expand(args[param], depth + 1);
      this.spend(use, parts.length + (isQuoted ? parts[0].text.length : 0));
      const left: Token | undefined = isPasted && !previousWasEmpty ? result.at(-1) : undefined;
      previousWasEmpty = parts.length === 0 && !left;
      if (left?.text === "," && isVariadic && param === params.length - 1) {
        // GCC's `, ## __VA_ARGS__` drops the comma if there are none.
        if (parts.length === 0) result.pop();
      } else if (left && parts.length > 0) {
        result.pop();
        const text = left.text + parts[0].text;
        if (text.length > MAX_PASTED) refuseAt(use, `'${use.text}' expands too far.`);
        parts = [...(text.startsWith("/") ? [left, parts[0]] : tokenize(text)).map(made), ...parts.slice(1)];
      }
      for (const part of parts) result.push(part);
    }
    return result.map((token) => {
      this.spend(use, token.hidden?.size ?? 0);
      return { ...token, hidden: token.hidden ? new Set([...token.hidden, ...hidden]) : hidden };
    });
  }

  private spend(use: Token, work: number): void {
    if ((this.work += work) > MAX_WORK) refuseAt(use, `'${use.text}' expands too far.`);
  }

  get isExhausted(): boolean {
    return this.work > MAX_WORK;
  }
}

function takeArguments(
  { params = [], isVariadic }: Macro,
  use: Token,
  input: Token[],
): { args: Token[][]; last: Token } {
  const args: Token[][] = [[]];
  input.pop();
  for (let depth = 0; ;) {
    const token = input.pop() ?? refuseAt(use, `The arguments of '${use.text}' are never closed.`);
    if (token.text === ")" && depth === 0) {
      if (isVariadic && args.length === params.length - 1) args.push([]);
      if (args.length !== Math.max(params.length, 1))
        refuseAt(use, `'${use.text}' takes ${params.length} arguments, not ${args.length}.`);
      return { args, last: token };
    }
    depth += Number(token.text === "(") - Number(token.text === ")");
    if (token.text === "," && depth === 0 && !(isVariadic && args.length === params.length)) args.push([]);
    else args[args.length - 1].push(token);
  }
}

function quoted(tokens: Token[]): string {
  const text = tokens.map(({ text, followsSpace }, index) => (index > 0 && followsSpace ? " " : "") + text).join("");
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** The comments around a macro's use go to its expansion or, if that is empty, to its neighbours. */
function handOnComments(
  { above, apart }: Token,
  { beside }: Token,
  result: Token[],
  input: Token[],
  output: Token[],
): void {
  const [ahead, first] = result.length > 0 ? [result, 0] : [input, input.length - 1];
  if ((above || apart) && ahead[first]) ahead[first] = { ...ahead[first], above: ahead[first].above ?? above, apart };
  const behind = result.length > 0 ? result : output;
  if (beside && behind.length > 0) behind[behind.length - 1] = { ...behind[behind.length - 1], beside };
}
