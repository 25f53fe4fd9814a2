// A C header, as a layout for a file of one of its structs.
import { closest, didYouMean } from "../../language/suggest";
import { ImportError, refuse, type ImportOptions } from "../importer";
import { ABI_NAMES, ABIS, findAbi } from "./abi";
import { Cursor } from "./cursor";
import { parseDeclarations, type Declarations } from "./declarations";
import { BUILT_IN, Preprocessor } from "./preprocessor";
import { Scope } from "./scope";
import { refuseAt } from "./tokens";
import { isAggregate, resolved, type Aggregate, type Enumerator } from "./types";
import { writeLayout } from "./write";

interface Header extends Declarations {
  scope: Scope;
  preprocessor: Preprocessor;
}

export function importHeader(text: string, options: ImportOptions): string {
  const header = readHeader(text, options);
  const { scope, failures, preprocessor } = header;
  const own = failures.filter(({ first }) => first.file === undefined);
  if (options.type === undefined && own.length > 0) throw own[0].error;
  const root = options.type === undefined ? lastRecord(header) : namedRecord(header, options.type);
  const { size, isOpenEnded } = scope.measure(root, root);
  if (size === 0 && !isOpenEnded) refuseAt(root, `'${root.name}' takes no bytes, so there can be no file of it.`);
  for (const { first, error } of own)
    scope.warn(error, `${error.message} The definition on line ${first.line} is left out.`);
  const { description } = preprocessor;
  return writeLayout({ name: options.name, description, scope, root, constants: integerMacros(header) });
}

/** The structs and unions that `type` may name, the default first. */
export function listRecords(text: string, options: ImportOptions): string[] {
  const header = readHeader(text, options);
  const usual = header.outermost.length > 0 ? [lastRecord(header)] : [];
  const own = header.outermost.filter(({ file }) => file === usual[0].file).reverse();
  const names = [...usual, ...own, ...header.outermost].flatMap(({ name }) => name ?? []);
  const [failure] = header.failures.filter(({ first }) => first.file === undefined);
  if (failure && usual[0]?.file !== undefined) throw failure.error;
  return [...new Set(names)];
}

function readHeader(text: string, options: ImportOptions): Header {
  const abi = options.abi === undefined ? ABIS[0] : findAbi(options.abi);
  if (!abi) refuse(1, `'${options.abi}' is not one of the ABIs: ${ABI_NAMES.join(", ")}.`);
  const preprocessor = new Preprocessor(text, abi, options);
  const scope = new Scope(abi, options);
  return { scope, preprocessor, ...parseDeclarations(preprocessor.output, scope) };
}

/** The header's own last struct; failing that, its last union, or one of a file that it includes. */
function lastRecord({ outermost, failures }: Header): Aggregate {
  const own = outermost.filter(({ file }) => file === undefined);
  if (own.length === 0 && failures.length > 0) throw failures[failures.length - 1].error;
  const choices = own.length > 0 ? own : outermost;
  return (
    choices.filter(({ kind }) => kind === "struct").at(-1) ??
    choices.at(-1) ??
    refuse(1, "This header defines no struct.")
  );
}

function namedRecord({ scope, outermost, failures }: Header, written: string): Aggregate {
  const [, keyword, name] = /^\s*((?:struct|union)\s+)?(.*?)\s*$/s.exec(written) ?? [];
  const named = [
    keyword ? undefined : scope.typedefs.get(name),
    scope.tags.get(name),
    outermost.find((type) => type.name === name),
  ];
  const types = named.flatMap((type) => (type ? [resolved(type)] : []));
  const record = types.find(isAggregate);
  if (record) return record;
  if (types[0]?.kind === "unknown") throw types[0].failure;
  if (types.length === 0 && failures.length > 0 && outermost.length === 0) throw failures[0].error;
  const names = outermost.flatMap((type) => type.name ?? []);
  const hint =
    didYouMean(closest(name, names)) || (names.length > 0 ? ` There are: ${names.slice(-12).join(", ")}.` : "");
  return refuse(1, `This header defines no struct '${name}'.${hint}`);
}

/** The macros that stand for integers. Others hold no data, and are passed over. */
function integerMacros({ preprocessor: { macros }, scope }: Header): Enumerator[] {
  return [...macros.values()].flatMap(({ name, params, body }) => {
    if (params || name.file === BUILT_IN || body.length === 0 || body.some(({ text }) => text === "{")) return [];
    try {
      const cursor = new Cursor(macros.expand(body.map((token) => ({ ...token, hidden: new Set([name.text]) }))), name);
      const constant = scope.evaluate(cursor);
      return cursor.atEnd ? [{ ...name, name: name.text, constant }] : [];
    } catch (error) {
      if (!(error instanceof ImportError) || macros.isExhausted) throw error;
      return [];
    }
  });
}
