// All files' declarations are made known first, since they have no order. Then each file is walked.
import type * as syntax from "../../syntax/tree";
import type { Builtins, Parameter } from "../builtins/builtin";
import { encodingChoices } from "../builtins/choices";
import { BIT_ORDERS, BYTE_ORDERS } from "../builtins/keywords";
import { newBlock, type Block, type Definition, type File, type Place, type Shape } from "./model";
import { addSite, declare } from "./sites";
import { walkExpr } from "./walk-expressions";
import { valueOfBlock, walkAttributes, walkType } from "./walk-types";

const oneOf = (words: Builtins): Parameter => ({ name: "order", written: "order", words });

const SETTINGS: Record<string, Parameter> = {
  endian: oneOf(BYTE_ORDERS),
  bitorder: oneOf(BIT_ORDERS),
  encoding: { name: "encoding", written: "encoding", choices: encodingChoices },
};

/** Gives what walks the file, for when all files have been declared. */
export function declareFile(file: File, findImport: (path: string) => File | undefined): () => void {
  const top: Place = { file, memberStart: 0 };
  const walks = file.tree.declarations.map((node) => {
    const definition = declare(top, file.declarations, node.kind === "error" ? "alias" : node.kind, node);
    if (node.kind === "import") linkImport(top, definition, node.path, findImport(node.path.text));
    return declareParts({ ...top, owner: definition }, definition, node);
  });
  return () => {
    for (const walk of walks) walk?.();
    walkMembers({ ...top, block: file.root }, file.root, file.tree.members);
  };
}

function linkImport(top: Place, definition: Definition, path: syntax.Name, imported: File | undefined): void {
  addSite(top, "importPath", path, () => [new Map([[path.text, definition]])]);
  if (!imported) return;
  definition.imported = imported;
  definition.sources.push(valueOfBlock(imported.root));
  imported.importers.push(top.file);
}

function declareParts(place: Place, definition: Definition, node: syntax.Declaration): (() => unknown) | undefined {
  const { sources, uses } = definition;
  if (node.kind === "const") return () => sources.push(walkExpr(place, node.value));
  if (node.kind === "alias") return () => sources.push(walkType({ ...place, readAt: uses }, node.type));
  if (node.kind === "struct") {
    const block = (definition.block = newBlock(uses));
    const typeParams = (definition.typeParams = new Map());
    for (const name of node.typeParams) declare(place, typeParams, "typeParameter", { ...name, name });
    for (const name of node.params) declare(place, block.members, "parameter", { ...name, name });
    sources.push(valueOfBlock(block));
    return () => walkMembers({ ...place, block }, block, node.members);
  }
  if (node.kind !== "enum") return undefined;
  const members = (definition.members = new Map());
  const shapes: Shape[] = [{ kind: "enum", members }];
  sources.push(() => shapes);
  for (const { name, value, doc } of node.members)
    declare(place, members, "enumMember", { name, doc, start: name.start, end: (value ?? name).end }).sources.push(
      () => shapes,
    );
  return () => {
    walkType(place, node.base);
    for (const { value } of node.members) if (value) walkExpr(place, value);
  };
}

export function walkMembers(around: Place, block: Block, nodes: syntax.Member[]): void {
  for (const node of nodes) {
    const place = { ...around, memberStart: node.start };
    if (node.kind === "field") {
      const { type } = node;
      const isHoisted = type.kind === "decorated" && type.clauses.some(({ name }) => /^(at|over)$/.test(name.text));
      const { sources } = declare(place, block.members, "field", { ...node, isHoisted });
      sources.push(walkType({ ...place, seesLater: isHoisted || place.seesLater }, type));
    } else if (node.kind === "let") {
      declare(place, block.members, "let", { ...node, isHoisted: true }).sources.push(walkExpr(place, node.value));
      walkAttributes(place, node);
    } else if (node.kind === "if") {
      walkExpr(place, node.condition);
      walkMembers(node.isLazy ? { ...around, seesLater: true } : around, block, [...node.then, ...node.otherwise]);
    } else if (node.kind === "align") walkExpr(place, node.amount);
    else if (node.kind === "yield") block.yields.push(walkExpr(place, node.value));
    else walkExpr(place, node.value, { parameter: SETTINGS[node.kind] });
  }
}
