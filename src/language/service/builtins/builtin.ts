/** A word of the language, with what the editor says of it. */
export interface Builtin {
  kind: "type" | "function" | "clause" | "attribute" | "transform" | "keyword" | "variable" | "label" | "choice";
  name: string;
  /** Markdown. */
  doc: string;
  /** Each way in which it takes arguments. */
  signatures: Parameter[][];
  /** What completion inserts, if not the name and the brackets that it needs. */
  snippet?: string;
}

export interface Parameter {
  name: string;
  /** As a signature shows it: `name?` may be left out, `name:` needs its label, and `name…` may be repeated. */
  written: string;
  doc?: string;
  /** The texts that it takes. */
  choices?(): Builtin[];
  /** The bare words that it takes, in the place of an expression. */
  words?: Builtins;
  /** An integer type, or any type of a fixed size, may stand here. */
  takesType?: boolean;
  /** A function may be named here without being called. */
  takesFunction?: boolean;
  /** Its expression sees `it`. */
  bindsIt?: boolean;
}

export type Builtins = ReadonlyMap<string, Builtin>;

export type ParameterDetails = Record<string, Omit<Parameter, "name" | "written">>;

/** A doc, or a doc and a snippet. */
type Entry = string | [doc: string, snippet: string];

/** A key is a name, or a form such as `bcd(digits places?)`. `|` parts the signatures of one name. */
export function builtins(
  kind: Builtin["kind"],
  entries: Record<string, Entry>,
  details: ParameterDetails = {},
): Builtins {
  return new Map(
    Object.entries(entries).map(([form, entry]) => {
      const [name, lists] = form.split(/[()]/);
      const [doc, snippet] = typeof entry === "string" ? [entry] : entry;
      const signatures = lists?.split(" | ").map((list) => parameters(name, list.split(" "), details)) ?? [];
      return [name, { kind, name, doc, signatures, snippet }];
    }),
  );
}

/** `details` has an entry for `callee.parameter`, or one for `parameter` wherever it occurs. */
export function parameters(callee: string, list: string[], details: ParameterDetails): Parameter[] {
  return list.map((written) => {
    const name = written.replace(/[?:…]$/, "");
    return { name, written, ...(details[`${callee}.${name}`] ?? details[name]) };
  });
}

/** The parameter that an argument goes to. `labels` are those of the arguments up to it, undefined where there is none. */
export function parameterOf(signature: Parameter[], labels: (string | undefined)[]): Parameter | undefined {
  const label = labels.at(-1);
  if (label !== undefined) return signature.find(({ name }) => name === label);
  const open = signature.filter(({ name, written }) => !written.endsWith(":") && !labels.includes(name));
  const position = labels.filter((each) => each === undefined).length - 1;
  return open[position] ?? open.findLast(({ written }) => written.endsWith("…"));
}
