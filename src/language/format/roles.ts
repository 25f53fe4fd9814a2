// The little that tokens do not tell by themselves. The tree is read by the shape of its nodes and not by their kinds,
// so a new construct is formatted without being known here.
import type { Range } from "../diagnostics";
import type { LayoutTree } from "../syntax/tree";

export interface Roles {
  /** The end of the longest node that starts at an offset. A `(`, `[` or `-` that starts one is a prefix. */
  ends: Map<number, number>;
  /** For each `<A, B>`: from the start of its first type to the end of its last. */
  typeLists: Map<number, number>;
}

interface AnyNode extends Partial<Range> {
  name?: Partial<Range>;
  value?: Partial<Range>;
  typeArgs?: Range[];
  typeParams?: Range[];
}

export function findRoles({ declarations, members }: LayoutTree): Roles {
  const roles: Roles = { ends: new Map(), typeLists: new Map() };
  const visit = (node: AnyNode): void => {
    // An enum's member has no range of its own.
    const [start, end] = [node.start ?? node.name?.start, node.end ?? node.value?.end];
    if (start !== undefined && end !== undefined) roles.ends.set(start, Math.max(end, roles.ends.get(start) ?? 0));
    const types = node.typeArgs ?? node.typeParams;
    if (types?.length) roles.typeLists.set(types[0].start, types[types.length - 1].end);
    for (const child of Object.values(node)) {
      if (typeof child === "object" && child && !ArrayBuffer.isView(child)) visit(child);
    }
  };
  for (const node of [...declarations, ...members]) visit(node);
  return roles;
}
