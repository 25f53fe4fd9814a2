import type { Range } from "../diagnostics";
import type * as syntax from "../syntax/tree";
import type { Definition, ParsedFile } from "./names/model";

export interface OutlineItem extends Range {
  label: string;
  kind: Definition["kind"] | "arm";
  detail: string;
  /** Its name, within its range. */
  selection: Range;
  children: OutlineItem[];
}

export function outline({ source, tree }: ParsedFile): OutlineItem[] {
  const item = (
    kind: OutlineItem["kind"],
    node: Range & { name: Range },
    detail?: Range,
    children: OutlineItem[] = [],
  ): OutlineItem => ({
    kind,
    label: source.excerpt(node.name),
    detail: detail ? source.excerpt(detail).replace(/\s*\{.*/, "") : "",
    start: node.start,
    end: node.end,
    selection: { start: node.name.start, end: node.name.end },
    children,
  });

  const ofMembers = (members: syntax.Member[]): OutlineItem[] =>
    members.flatMap((member) => {
      if (member.kind === "if") return ofMembers([...member.then, ...member.otherwise]);
      if (member.kind === "let") return [item("let", member, member.value)];
      if (member.kind !== "field") return [];
      return [item("field", member, member.type.kind === "error" ? undefined : member.type, ofType(member.type))];
    });

  const ofType = (type: syntax.Type): OutlineItem[] => {
    if (type.kind === "struct") return ofMembers(type.members);
    if (type.kind === "array") return ofType(type.element);
    if (type.kind === "decorated") return ofType(type.base);
    if (type.kind === "register")
      return type.fields.map((field) => item("bits", field, { start: field.first.start, end: field.end }));
    if (type.kind !== "switch") return [];
    return type.arms.map((arm) => {
      const name = { start: arm.start, end: arm.patterns.at(-1)?.end ?? arm.start + 1 };
      return item("arm", { ...arm, name }, arm.body, ofType(arm.body));
    });
  };

  const ofDeclaration = (node: syntax.Declaration): OutlineItem => {
    if (node.kind === "struct")
      return item("struct", node, { start: node.name.end, end: node.end }, ofMembers(node.members));
    if (node.kind === "alias") return item("alias", node, node.type, ofType(node.type));
    if (node.kind === "const") return item("const", node, node.value);
    if (node.kind === "import") return item("import", node, node.path);
    if (node.kind !== "enum") return item("alias", node);
    const members = node.members.map(({ name, value }) =>
      item("enumMember", { name, start: name.start, end: (value ?? name).end }, value),
    );
    return item("enum", node, node.base, members);
  };

  return [...tree.declarations.map(ofDeclaration), ...ofMembers(tree.members)].sort((a, b) => a.start - b.start);
}
