// The syntax tree. Parsing always gives one: what could not be read is an `error` node.
import type { Range } from "../diagnostics";
import type { Value } from "../values/value";

export interface Name extends Range {
  text: string;
}

export interface Argument {
  label?: Name;
  value: Expr;
}

export interface Arm<Body> extends Range {
  /** Empty for `_`. */
  patterns: Expr[];
  body: Body;
  doc?: string;
}

export type Expr = Range &
  (
    | { kind: "literal"; value: Value }
    | { kind: "name"; name: string }
    | { kind: "list"; items: Expr[] }
    | { kind: "unary"; operator: string; operand: Expr }
    | { kind: "binary"; operator: string; left: Expr; right: Expr }
    | { kind: "conditional"; condition: Expr; then: Expr; otherwise: Expr }
    | { kind: "member"; object: Expr; name: Name }
    | { kind: "index"; object: Expr; index: Expr }
    /** `from` is the import in `net.Kind(n)`. */
    | { kind: "call"; callee: Name; from?: Name; args: Argument[] }
    | { kind: "lookahead"; callee: Name; type: Type }
    | { kind: "match"; subject: Expr; arms: Arm<Expr>[] }
    /** `first..last`, in a pattern or a checksum. */
    | { kind: "span"; first: Expr; last: Expr }
    /** A lone `..`, as in `bytes(..)`. */
    | { kind: "rest" }
    /** `12 bits`, where a size is expected. */
    | { kind: "bits"; amount: Expr }
    | { kind: "error" }
  );

export type ExprOf<Kind extends Expr["kind"]> = Extract<Expr, { kind: Kind }>;

export type Count = { kind: "rest" } | { kind: "count" | "until" | "while"; expr: Expr };

/** A clause such as `size(4)`, or an attribute such as `@unit("V")`. */
export interface Clause extends Range {
  name: Name;
  args: Argument[];
}

export interface Check extends Range {
  kind: "equals" | "where";
  expr: Expr;
}

export interface RegisterField extends Range {
  name: Name;
  first: Expr;
  last?: Expr;
  /** `signed`, or an enum. */
  as?: Name[];
  attributes: Clause[];
  doc?: string;
}

export type Type = Range &
  (
    | { kind: "named"; path: Name[]; typeArgs: Type[]; args?: Argument[] }
    | { kind: "struct"; members: Member[] }
    | { kind: "register"; base: Type; fields: RegisterField[] }
    | { kind: "switch"; subject: Expr; arms: Arm<Type>[] }
    | { kind: "array"; element: Type; count: Count }
    | { kind: "scaled"; base: Type; steps: { operator: string; operand: Expr }[] }
    | { kind: "decorated"; base: Type; clauses: Clause[]; checks: Check[]; attributes: Clause[] }
    | { kind: "error" }
  );

export type TypeOf<Kind extends Type["kind"]> = Extract<Type, { kind: Kind }>;

export type Member = Range &
  (
    | { kind: "field"; name: Name; type: Type; doc?: string }
    | { kind: "let"; name: Name; value: Expr; attributes: Clause[]; doc?: string }
    /** `lazy { … }` is a branch that is always taken. Its condition is `true`, at the keyword. */
    | { kind: "if"; condition: Expr; then: Member[]; otherwise: Member[]; isLazy?: boolean }
    | { kind: "align"; amount: Expr }
    | { kind: "yield"; value: Expr }
    | { kind: "endian" | "bitorder" | "encoding"; value: Expr }
  );

export type MemberOf<Kind extends Member["kind"]> = Member & { kind: Kind };

export interface EnumMember {
  name: Name;
  value?: Expr;
  doc?: string;
}

export interface Parameter extends Name {
  /** `let name`: it is in the struct's value too. */
  isLet?: boolean;
}

export type Declaration = Range & { name: Name; doc?: string } & (
    | { kind: "struct"; typeParams: Name[]; params: Parameter[]; members: Member[] }
    | { kind: "enum"; base: Type; members: EnumMember[] }
    /** `type Name = …`, and `bits Name: …`, which names a register. */
    | { kind: "alias"; type: Type }
    | { kind: "const"; value: Expr }
    | { kind: "import"; path: Name }
    | { kind: "error" }
  );

export type DeclarationOf<Kind extends Declaration["kind"]> = Extract<Declaration, { kind: Kind }>;

export interface Magic {
  bytes: Uint8Array;
  offset: number;
}

export interface LayoutTree {
  /** The `//!` comments. */
  description: string;
  files: string[];
  magics: Magic[];
  declarations: Declaration[];
  members: Member[];
  /** False if braces do not pair up, in which case members may have landed in the wrong struct. */
  wellNested: boolean;
  /** The text of what could not be parsed. A name in it may have been meant as a declaration. */
  unread: string[];
  /** The lines that have a syntax error, and so need no other message. */
  slipLines: Set<number>;
}
