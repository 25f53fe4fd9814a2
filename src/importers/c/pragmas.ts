// The pragmas that decide where members lie. Others are passed over, as GCC passes over those that it does not know.
import type { Cursor } from "./cursor";
import type { Macros } from "./macros";
import { refuseAt, tokenize, type Token } from "./tokens";

export class Packing {
  /** The most that a member is aligned to, in bytes. */
  current: number | undefined;
  private readonly saved: { label?: string; value?: number }[] = [];

  constructor(private readonly macros: Macros) {}

  /** What follows `#pragma`. */
  obey(tokens: Token[]): void {
    const [pragma] = tokens;
    const words = tokens.map(({ text }) => text).join(" ");
    if (/^(scalar_storage_order (big|little)|ms_struct on|options align|push_macro|pop_macro)/.test(words))
      refuseAt(pragma, `'#pragma ${pragma.text}' is not supported.`);
    if (pragma?.text !== "pack") return;
    const args = tokens.slice(2, -1).filter(({ text }) => text !== ",");
    const action = /^(push|pop)$/.test(args[0]?.text) ? args.shift()?.text : undefined;
    const label = action && args[0]?.kind === "name" ? args.shift()?.text : undefined;
    const name = label ?? args[0]?.text;
    if (this.macros.has(name))
      refuseAt(
        pragma,
        `GCC does not expand '${name}' in '#pragma pack', but other compilers do. Write its number here.`,
      );
    const written = args.shift()?.text;
    const value = written === undefined ? undefined : Number(written.replace(/[ul]+$/i, ""));
    const isSound = /^pack \(.*\)$/.test(words) && args.length === 0 && [undefined, 0, 1, 2, 4, 8, 16].includes(value);
    if (!isSound || (action === "pop" && written))
      refuseAt(pragma, "Expected pack(N), pack(push, N), pack(pop) or pack(), where N is 1, 2, 4, 8 or 16.");
    if (action === "pop") return this.restore(label);
    if (action === "push") this.saved.push({ label, value: this.current });
    if (!action || written) this.current = value || undefined;
  }

  /** `_Pragma("…")`, or Microsoft's `__pragma(…)`, with the cursor after its name. */
  obeyOperator({ text, line, file }: Token, cursor: Cursor): void {
    const start = cursor.index;
    if (!cursor.at("(")) cursor.expected("'('");
    cursor.skip();
    const inner = cursor.tokens.slice(start + 1, cursor.index - 1);
    const tokens = text === "_Pragma" ? tokenize(/^"([^/]*)"$/.exec(inner[0]?.text)?.[1] ?? "") : inner;
    this.obey(tokens.map((token) => ({ ...token, line, file })));
  }

  private restore(label: string | undefined): void {
    const labelled = label === undefined ? -1 : this.saved.map((entry) => entry.label).lastIndexOf(label);
    const [entry] = this.saved.splice(labelled);
    if (entry) this.current = entry.value;
  }
}
