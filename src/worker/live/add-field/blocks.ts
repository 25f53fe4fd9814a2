// Finds the braces in the layout's text that a node's fields stand in.
import type { Node } from "../../../engine/nodes/node";
import type { NamedMember } from "../../../language/program";
import type * as syntax from "../../../language/syntax/tree";
import { slotMembers } from "../../../language/traverse";
import { undecorated, type LayoutMap, type Written } from "../layout-map";
import type { Block } from "./places";

export type StructBlock = Block & { members: syntax.Member[] };

export function blockOf(map: LayoutMap, node: Node): StructBlock | undefined {
  if (node.type?.kind !== "struct") return undefined;
  const { struct } = node.type;
  const { file, tree } = map.spotsIn(struct.file);
  if (struct.isRoot) return { file, items: tree.members, members: tree.members };
  const body = struct.isInline
    ? bodyOf(map, node, slotMembers(struct.members).at(0))?.type
    : tree.declarations.find(({ name }) => name.text === struct.name);
  return body?.kind === "struct" ? { file, items: body.members, members: body.members, end: body.end } : undefined;
}

export function registerBlockOf(map: LayoutMap, node: Node): Block | undefined {
  const body = node.type?.kind === "register" ? bodyOf(map, node, node.type.register.fields.at(0)?.member) : undefined;
  return body?.type.kind === "register"
    ? { file: body.spots.file, items: body.type.fields, end: body.type.end }
    : undefined;
}

/** Through one of its members, or if it has none, through the field or the alias that it is written in. */
function bodyOf(map: LayoutMap, { type }: Node, member: NamedMember | undefined): Written | undefined {
  const written = type && map.writtenAs(type);
  const spots = member ? map.spotsIn(member.file) : written?.spots;
  let body = member ? map.ofMember(member)?.parent?.type : written?.type;
  const name = body?.kind === "named" ? body.path[0].text : undefined;
  const alias = spots?.tree.declarations.find((declaration) => declaration.name.text === name);
  if (alias?.kind === "alias") body = alias.type;
  while (body && (body = undecorated(body)).kind === "array") body = body.element;
  return spots && body && { spots, type: body };
}

/** The innermost branch that holds the member whose name starts here. */
export function blockAround(
  block: StructBlock,
  offset: number,
  isAlternative = false,
): { block: Block; item: syntax.Member; isAlternative: boolean } | undefined {
  const item = block.members.find(({ start, end }) => start <= offset && offset < end);
  if (item?.kind !== "if") return item && { block, item, isAlternative };
  const branch = (members: syntax.Member[]): ReturnType<typeof blockAround> =>
    blockAround({ ...block, items: members, members }, offset, isAlternative || item.otherwise.length > 0);
  return branch(item.then) ?? branch(item.otherwise);
}
