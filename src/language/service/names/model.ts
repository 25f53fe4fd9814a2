// What each name in the text refers to. The checker stops where the data decides, as at `parent.x`, `$previous.x` or a
// switch's arms. An editor must follow names there too, so here a name has every meaning that it may have.
import type { Range, SourceFile } from "../../diagnostics";
import type { Token } from "../../syntax/lexer";
import type * as syntax from "../../syntax/tree";
import type { Builtin, Parameter } from "../builtins/builtin";

export interface ParsedFile {
  source: SourceFile;
  tokens: Token[];
  tree: syntax.LayoutTree;
}

export interface File extends ParsedFile {
  declarations: Map<string, Definition>;
  root: Block;
  importers: File[];
  /** In the order in which the tree is walked. */
  sites: Site[];
  switches: Switch[];
}

export interface Location extends Range {
  source: SourceFile;
}

export interface Definition {
  kind:
    | "struct"
    | "enum"
    | "alias"
    | "const"
    | "import"
    | "field"
    | "let"
    | "parameter"
    | "typeParameter"
    | "enumMember"
    | "bits";
  name: string;
  file: File;
  /** Several, where the branches of an `if` each declare it. */
  declarations: Declaration[];
  /** What it belongs to: a field's struct, or a member's enum. */
  owner?: Definition;
  /** What its value may be. */
  sources: Shapes[];
  shapes: Shapes;
  /** Where it is used as a type. */
  uses: Place[];
  block?: Block;
  typeParams?: Map<string, Definition>;
  /** An enum's. */
  members?: Map<string, Definition>;
  imported?: File;
}

export interface Declaration extends Range {
  name: Range;
  doc?: string;
  /** It takes no bits, so it may be named before its place. */
  isHoisted?: boolean;
}

export type Meaning = Definition | Builtin;

export const isDefinition = (meaning: Meaning): meaning is Definition => "declarations" in meaning;

export interface Table {
  get(name: string): Meaning | undefined;
  /** What completion offers. */
  values(): Iterable<Meaning>;
}

/** The members of a struct. */
export interface Block {
  kind: "struct";
  members: Map<string, Definition>;
  yields: Shapes[];
  uses: Place[];
}

export type Shape =
  | Block
  | { kind: "register" | "enum" | "import"; members: Map<string, Definition> }
  | { kind: "array"; element: Shapes };

/** Worked out on demand, once every file has been walked. */
export type Shapes = () => Shape[];

/** A place in the text, with all that a name there can see. */
export interface Place {
  file: File;
  owner?: Definition;
  /** Absent in a constant, an enum or an alias. */
  block?: Block;
  /** Where the member around it starts. */
  memberStart: number;
  /** Where an inline struct stands. */
  outer?: Place;
  /** In an alias or a type argument: the places where that is read. */
  readAt?: Place[];
  seesLater?: boolean;
  it?: Shapes;
  /** Within an array of the same member: its elements. */
  element?: Shapes;
}

export type Role =
  | "declaration"
  | "type"
  | "value"
  | "count"
  | "pattern"
  | "member"
  | "callee"
  | "label"
  | "word"
  | "attribute"
  | "importPath";

/** One name in the text. */
export interface Site extends Range {
  text: string;
  role: Role;
  place: Place;
  /** Where it is looked up. The first that has it wins, but a member's name means what it does in any. */
  tables(): Table[];
  meanings(): Meaning[];
  /** The parameter that it is the whole argument of. */
  parameter?: Parameter;
  /** What it belongs to, if it is an attribute or the name of a type. */
  node?: syntax.Type | syntax.Member | syntax.RegisterField;
}

export type Switch = syntax.TypeOf<"switch"> | syntax.ExprOf<"match">;

export const NO_SHAPES: Shapes = () => [];

export const union =
  (sources: Shapes[]): Shapes =>
  () => [...new Set(sources.flatMap((source) => source()))];

export const newBlock = (uses: Place[] = []): Block => ({ kind: "struct", members: new Map(), yields: [], uses });

const MAX_DEPTH = 300;
let depth = 0;

/** Works a list out once. While that goes on, as in a struct that holds itself, the list is empty. */
export function once<Item>(compute: () => Item[]): () => Item[] {
  let items: Item[] | undefined;
  return () => {
    if (items || depth > MAX_DEPTH) return items ?? [];
    items = [];
    depth++;
    try {
      return (items = compute());
    } finally {
      depth--;
    }
  };
}
