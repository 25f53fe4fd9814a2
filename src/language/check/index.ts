import { SourceFile, type Diagnostic } from "../diagnostics";
import type { Program, Struct, TypeOf } from "../program";
import { parseLayout } from "../syntax/parse-layout";
import { allMembers, partsOfMember, walk } from "../traverse";
import { ANY, unite } from "../values/value-type";
import { findWarnings } from "../warnings";
import { guardBitOrder } from "./bit-order";
import { carryEnums } from "./carried-enums";
import { constantValue, enumOf } from "./declarations";
import { slotType } from "./members";
import { Checker, fileScope, makeType, report, reportUnknown, TooComplex, type Module, type Scope } from "./scope";
import { instantiate, instantiateRoot } from "./structs";
import { checkType } from "./types";
import { isBuiltinType } from "./builtin-types";

export interface LayoutSource {
  id: string;
  text: string;
}

export interface CheckOptions {
  /** Finds what `from` imports as `path`, or says why not. */
  load(path: string, from: string): LayoutSource | { error: string };
  /** Other values for constants, as they are written on a command line. */
  constants?: ReadonlyMap<string, string>;
}

export interface CheckedLayout {
  /** Absent if there are errors. */
  program?: Program;
  diagnostics: Diagnostic[];
  /** The names that `constants` may hold. */
  constantNames: string[];
  /** The top of the entry file, for checking more against the layout. */
  scope: Scope;
}

export function checkLayout(source: LayoutSource, options: CheckOptions): CheckedLayout {
  const checker = new Checker(options.constants ?? new Map());
  const modules = new Map<string, Module>();
  const scope = fileScope(checker, loadModule(source, true, { checker, modules, options }));
  let root: TypeOf<"struct"> | undefined;
  try {
    root = checkEntry(scope);
  } catch (error) {
    if (!(error instanceof TooComplex) && !(error instanceof RangeError)) throw error;
    const { file, range } =
      error instanceof TooComplex ? error : { file: scope.module.file, range: { start: 0, end: 0 } };
    checker.diagnostics.add(
      "error",
      file,
      range,
      "The types here expand too far. Does one use itself with new arguments each time?",
    );
  }
  const { structs, members, diagnostics } = checker;
  const declarations = [...modules.values()].flatMap((module) => module.tree.declarations);
  return {
    program: root && !diagnostics.hasErrors ? { root, encoding: checker.firstEncoding, structs, members } : undefined,
    diagnostics: diagnostics.sorted(),
    scope,
    constantNames: declarations.filter(({ kind }) => kind === "const").map(({ name }) => name.text),
  };
}

interface Loading {
  checker: Checker;
  modules: Map<string, Module>;
  options: CheckOptions;
}

/** Files may import each other in a ring: each is read once, and declarations have no order. */
function loadModule(source: LayoutSource, isEntry: boolean, loading: Loading): Module {
  const { checker, modules, options } = loading;
  const file = new SourceFile(source.id, source.text.replace(/^\ufeff/, ""));
  const tree = parseLayout(file, checker.diagnostics);
  const module: Module = { file, tree, isEntry, declarations: new Map(), imports: new Map() };
  const scope = fileScope(checker, module);
  modules.set(source.id, module);
  for (const declaration of tree.declarations) {
    const { name } = declaration;
    const earlier = module.declarations.get(name.text);
    if (earlier) {
      report(scope, name, `'${name.text}' is already declared, on line ${file.position(earlier.name.start).line}.`);
      continue;
    }
    if (declaration.kind !== "const" && isBuiltinType(name.text)) {
      report(scope, name, `'${name.text}' is a built-in type. Choose another name.`);
    }
    module.declarations.set(name.text, declaration);
    if (declaration.kind !== "import") continue;
    const loaded = options.load(declaration.path.text, source.id);
    if ("error" in loaded) report(scope, declaration.path, loaded.error);
    else module.imports.set(name.text, modules.get(loaded.id) ?? loadModule(loaded, false, loading));
  }
  return module;
}

function checkEntry(scope: Scope): TypeOf<"struct"> {
  const { checker, module } = scope;
  const struct = instantiateRoot(scope, module);
  warnOfUnstatedOrder(checker);
  checkUnused(scope);
  checkParentUses(checker);
  carryEnums(checker);
  guardBitOrder(checker);
  findWarnings(checker, checker.observed);
  return { ...makeType(scope, { start: 0, end: 0 }, { kind: "struct", struct, args: [] }), label: "layout" };
}

function warnOfUnstatedOrder({ unstatedOrder, diagnostics, root }: Checker): void {
  if (!unstatedOrder || !root || !unstatedOrder.module.tree.wellNested) return;
  const { module, range } = unstatedOrder;
  // After the layout's own description and its `files` and `magic`, and above any doc comment.
  const start =
    /^(?:[^\S\r\n]*(?:\/\/(?!\/).*|(?:files|magic) +x?".*)?(?:\r\n?|\n))*/.exec(module.file.text)?.[0].length ?? 0;
  const text = `endian big${/\r\n/.test(module.file.text) ? "\r\n" : "\n"}`;
  const message = "No byte order is stated, so this is read as big-endian. Add 'endian big' or 'endian little' above.";
  diagnostics.add("warning", module.file, range, message, { start, end: start, text, title: "Add 'endian big'" });
}

/** What nothing uses yet is checked all the same, with arguments of unknown kind. */
function checkUnused(scope: Scope): void {
  for (const declaration of scope.module.declarations.values()) {
    if (declaration.kind === "const") constantValue(scope, declaration);
    else if (declaration.kind === "enum") enumOf(scope, declaration);
    else if (declaration.kind === "alias")
      checkType(scope, { ...declaration.name, kind: "named", path: [declaration.name], typeArgs: [] });
    else if (declaration.kind === "struct" && !scope.checker.instances.has(declaration)) {
      const typeArgs = declaration.typeParams.map(({ start, end }) => ({
        type: { kind: "error" as const, start, end },
        scope,
      }));
      instantiate(
        scope,
        scope.module,
        declaration,
        declaration.params.map(() => ANY),
        typeArgs,
      );
    }
  }
}

function checkParentUses(checker: Checker): void {
  if (checker.parentUses.length === 0) return;
  const parents = new Map<Struct, Set<Struct>>(checker.structs.map((struct) => [struct, new Set()]));
  for (const parent of checker.structs) {
    for (const member of allMembers(parent.members)) {
      walk(partsOfMember(member), { type: (type) => type.kind === "struct" && parents.get(type.struct)?.add(parent) });
    }
  }
  for (const { expr, struct, name, scope } of checker.parentUses) {
    const users = [...(parents.get(struct) ?? [])];
    const slots = users.flatMap((user) => user.slots.get(name.text) ?? []);
    if (slots.length > 0) expr.type = unite(slots.map((slot) => slotType(checker, slot)));
    else if (users.length > 0) {
      const names = users.flatMap((user) => [...user.slots.keys()]);
      reportUnknown(scope, name, `No struct that uses ${struct.name} has a field '${name.text}'.`, names);
    }
  }
}
