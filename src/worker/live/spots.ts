// The places in a layout's text that can have a value. Each has a key made of names, not of positions, so a value that
// was read with one version of the text finds its line in the next, even in one with errors.
import { SourceFile, type Range } from "../../language/diagnostics";
import { tokenize, type Token } from "../../language/syntax/lexer";
import { parseLayout } from "../../language/syntax/parse-layout";
import type * as syntax from "../../language/syntax/tree";

export interface Spot extends Range {
  key: string;
  /** A `statement` is an `if`, an `align` or the like: it can have a problem, but no value. */
  kind: "field" | "arm" | "struct" | "statement";
  /** Its name, its patterns or its keyword. */
  name: Range;
  /** The end of its last token on the line of its name. */
  headEnd: number;
  parent?: Spot;
  /** Of a field or an arm. */
  type?: syntax.Type;
}

export class Spots {
  readonly file: SourceFile;
  readonly tree: syntax.LayoutTree;
  /** Each comes before those inside it. */
  readonly all: Spot[] = [];
  private readonly byKey = new Map<string, Spot>();
  private readonly byOffset = new Map<number, Spot>();
  private readonly tokens: Token[];

  constructor(id: string, text: string) {
    this.file = new SourceFile(id, text.replace(/^\ufeff/, ""));
    this.tree = parseLayout(this.file);
    this.tokens = tokenize(this.file.text).tokens;
    for (const declaration of this.tree.declarations) {
      if (declaration.kind !== "struct" && declaration.kind !== "alias") continue;
      const kind = declaration.kind === "struct" ? "struct" : "statement";
      const spot = this.add(declarationKey(declaration.name.text), kind, declaration, declaration.name);
      if (declaration.kind === "struct") this.addMembers(declaration.members, spot);
      else this.addType(spot, declaration.type);
    }
    this.addMembers(this.tree.members);
    for (const spot of this.all) this.byKey.set(spot.key, spot);
  }

  withKey(key: string): Spot | undefined {
    return this.byKey.get(key);
  }

  /** The one whose name starts here. */
  named(offset: number): Spot | undefined {
    return this.byOffset.get(offset);
  }

  /** What a cursor means: the innermost spot around it that starts on its line or holds no other, else the line's nearest. */
  at(offset: number): Spot | undefined {
    const lineOf = (place: number): number => this.file.position(place).line;
    const line = lineOf(offset);
    const valued = this.all.filter(({ kind }) => kind !== "statement");
    const around = valued.findLast(({ start, end }) => start <= offset && offset <= end);
    if (around && lineOf(around.start) === line) return around;
    const onLine = valued.filter(({ start }) => lineOf(start) === line);
    if (onLine.length > 0) return onLine.findLast(({ start }) => start <= offset) ?? onLine[0];
    return around?.kind === "struct" || valued.some(({ parent }) => parent === around) ? undefined : around;
  }

  private add(key: string, kind: Spot["kind"], whole: Range, name: Range, parent?: Spot): Spot {
    const spot = {
      key,
      kind,
      start: whole.start,
      end: whole.end,
      name,
      parent,
      headEnd: this.headEnd(name, whole.end),
    };
    this.all.push(spot);
    this.byOffset.set(name.start, spot);
    return spot;
  }

  private addMembers(members: syntax.Member[], parent?: Spot): void {
    const flat = flatten(members);
    const keys = childKeys(
      parent,
      flat.map((member) => ("name" in member ? member.name.text : `(${member.kind})`)),
    );
    for (const [i, member] of flat.entries()) {
      const name = "name" in member ? member.name : { start: member.start, end: member.start + member.kind.length };
      const kind = "name" in member || member.kind === "yield" ? "field" : "statement";
      const spot = this.add(keys[i], kind, member, name, parent);
      if (member.kind !== "field") continue;
      // Of a line that cannot be parsed, only the name is known.
      if (member.type.kind === "error") spot.end = spot.headEnd = this.headEnd(name, Infinity);
      this.addType(spot, member.type);
    }
  }

  private addType(spot: Spot, whole: syntax.Type): void {
    let type = (spot.type = whole);
    while (type.kind === "decorated" || type.kind === "array") type = type.kind === "array" ? type.element : type.base;
    if (type.kind === "struct") this.addMembers(type.members, spot);
    else if (type.kind === "register") {
      const keys = childKeys(
        spot,
        type.fields.map(({ name }) => name.text),
      );
      for (const [i, field] of type.fields.entries()) this.add(keys[i], "field", field, field.name, spot);
    } else if (type.kind === "switch") {
      const names = type.arms.map(({ start, patterns }) => ({ start, end: patterns.at(-1)?.end ?? start + 1 }));
      const keys = childKeys(
        spot,
        names.map((name) => `${this.file.excerpt(name)} =>`),
      );
      for (const [i, arm] of type.arms.entries()) this.addType(this.add(keys[i], "arm", arm, names[i], spot), arm.body);
    }
  }

  private headEnd(name: Range, end: number): number {
    const { tokens } = this;
    let next = 0;
    for (let high = tokens.length - 1; next < high;) {
      const middle = (next + high) >> 1;
      if (tokens[middle].start < name.end) next = middle + 1;
      else high = middle;
    }
    while (tokens[next].kind !== "end" && !tokens[next].startsLine && tokens[next].end <= end) next++;
    return tokens[next - 1]?.end ?? name.end;
  }
}

export const declarationKey = (name: string): string => `{${name}}`;

/** The members of a block, and of the `if`s in it. */
export function flatten(members: syntax.Member[]): syntax.Member[] {
  return members.flatMap((member) =>
    member.kind === "if" ? [member, ...flatten(member.then), ...flatten(member.otherwise)] : [member],
  );
}

/** Namesakes are numbered as "2 of 3", so that when one more is typed, none takes over another's value. */
function childKeys(parent: Spot | undefined, names: string[]): string[] {
  const totals = new Map<string, number>();
  const ordinals = names.map((name) => totals.set(name, (totals.get(name) ?? 0) + 1).get(name));
  return names.map((name, i) => `${parent?.key ?? ""}/${JSON.stringify(name)}${ordinals[i]}:${totals.get(name)}`);
}
