// The top of a header: which declarations hold data, and what they name.
import { ImportError } from "../importer";
import { ATTRIBUTE_WORDS } from "./attributes";
import { Cursor } from "./cursor";
import { looksLikeLayoutMacro, refuseUndefinedMacro, type Scope } from "./scope";
import { parseDeclarator, parseSpecifiers, TAG_WORDS } from "./specifiers";
import { commentsOf, passAssertion, warnOfIdlePacking } from "./tagged";
import { refuseAt, type Token } from "./tokens";
import { isAggregate, type Aggregate, type CType, type Enumeration, type Typedef } from "./types";

export interface Declarations {
  /** The structs and unions that are defined at the top, in order. */
  outermost: Aggregate[];
  /** Definitions that could not be read, each with its first token. */
  failures: { first: Token; error: ImportError }[];
}

export function parseDeclarations(tokens: Token[], scope: Scope): Declarations {
  const cursor = new Cursor(tokens, { line: 1 });
  const found: Declarations = { outermost: [], failures: [] };
  let linkages = 0;
  while (!cursor.atEnd) {
    const [first, start] = [cursor.current, cursor.index];
    if (cursor.at("extern") && cursor.peek().kind === "string") {
      cursor.index += 2;
      if (cursor.accept("{")) linkages++;
    } else if (linkages > 0 && cursor.accept("}")) linkages--;
    else if (!cursor.accept(";") && !passAssertion(cursor, scope)) {
      if (/^(class|namespace|template)$/.test(first.text))
        refuseAt(first, `'${first.text}' is C++, and only C can be imported.`);
      if (looksLikeLayoutMacro(first) && first.text !== "__packed" && !scope.typedefs.has(first.text))
        refuseUndefinedMacro(first);
      const { isTypedef, defines, names } = survey(cursor);
      if (!isTypedef && !defines) continue;
      try {
        parseDeclaration(new Cursor(cursor.since(start), first), scope, found);
      } catch (error) {
        if (!(error instanceof ImportError)) throw error;
        if (defines) found.failures.push({ first, error });
        for (const name of isTypedef ? names : [])
          if (!scope.typedefs.has(name)) scope.typedefs.set(name, { kind: "unknown", failure: error });
      }
    }
  }
  return found;
}

/** Passes over one declaration, without knowing its types. `names` has those that it may declare. */
function survey(cursor: Cursor): { isTypedef: boolean; defines: boolean; names: string[] } {
  const found = { isTypedef: false, defines: false, names: [] as string[] };
  let [isTagged, isInitialised, isFunction] = [false, false, false];
  while (!cursor.atEnd && !cursor.accept(";")) {
    const [before, token, start] = [cursor.peek(-1), cursor.current, cursor.index];
    cursor.skip();
    if (token.text === "typedef") found.isTypedef = true;
    else if (token.text === "=") isInitialised = true;
    else if (TAG_WORDS.includes(token.text)) [isTagged, isFunction] = [true, false];
    else if (token.kind === "name" && cursor.at(";", ",", "[", ...ATTRIBUTE_WORDS)) found.names.push(token.text);
    else if (token.text === "(" && !isInitialised) {
      // A struct may be the argument of a macro that is not defined.
      found.defines ||= cursor.since(start).some(({ text }) => text === "{");
      const isMacro = isTagged && (TAG_WORDS.includes(cursor.tokens[start - 2]?.text) || looksLikeLayoutMacro(before));
      isFunction ||= !ATTRIBUTE_WORDS.includes(before.text) && !isMacro;
    } else if (token.text === "{" && !isInitialised) {
      if (isFunction && !found.isTypedef) break;
      found.defines = true;
    }
  }
  return found;
}

function parseDeclaration(cursor: Cursor, scope: Scope, { outermost }: Declarations): void {
  const specifiers = parseSpecifiers(cursor, scope);
  const defined = specifiers.defines ? (specifiers.type as Aggregate | Enumeration) : undefined;
  const { above, beside } = commentsOf(cursor.tokens);
  if (defined) Object.assign(defined, { above, beside: defined.beside ?? beside });
  let isNamed = false;
  let idle = specifiers.attributes;
  try {
    while (!cursor.accept(";")) {
      const { name, type, attributes } = parseDeclarator(cursor, scope, specifiers);
      if (!name) cursor.expected("a name or ';'");
      if (defined && looksLikeLayoutMacro(name) && (!specifiers.isTypedef || type.kind === "function"))
        refuseUndefinedMacro(name);
      if (attributes.packed) idle = attributes;
      if (specifiers.isTypedef) {
        const { line, file } = name;
        const typedef: Typedef = {
          kind: "typedef",
          name: name.text,
          type: asNamed(type, name.text),
          aligned: attributes.aligned,
          line,
          file,
          ...(!defined && { above, beside }),
        };
        // C lets a typedef be repeated.
        const isRepeated = scope.typedefs.get(name.text)?.kind === "typedef";
        scope.typedefs.set(name.text, typedef);
        // In `typedef struct tag {…} name`, the name is the one that people use.
        if (type === defined && !isNamed) [defined.name, isNamed] = [name.text, true];
        else if (!isRepeated) scope.definitions.push(typedef);
      } else if (defined) defined.name ??= name.text;
      if (cursor.accept("=")) while (!cursor.atEnd && !cursor.at(",", ";")) cursor.skip();
      if (!cursor.accept(",") && !cursor.at(";")) cursor.expected("';'");
    }
    if (defined && idle.packed?.text === "__packed" && !specifiers.attributes.packed)
      refuseAt(
        idle.packed,
        "Compilers differ on whether '__packed' packs the struct here. It belongs after 'struct' or after '}'.",
      );
  } catch (error) {
    if (defined && error instanceof ImportError) defined.failure = error;
    throw error;
  }
  if (defined) warnOfIdlePacking(idle, scope);
  if (defined && isAggregate(defined) && defined.name) outermost.push(defined);
}

/** After `typedef char int8_t`, an array of those is still one of numbers. */
function asNamed(type: CType, name: string): CType {
  return type.kind === "integer" && /^_*(u|s|i|[us]?_?int)8(_t)?$|^byte(_t)?$/i.test(name)
    ? { ...type, isCharacter: false }
    : type;
}
