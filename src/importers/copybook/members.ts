// A group's items as the members of a struct.
import { printable } from "../../codecs/text";
import { indent, render, type Line } from "../layout-text";
import { descendants, roomOf, type Item } from "./items";
import type { Machine } from "./storage";

export interface Writing extends Machine {
  /** Each record says how long it is. */
  rdw: boolean;
}

export const hasVariableSize = (item: Item): boolean => [item, ...descendants(item)].some(({ count }) => count);

export function membersOf(group: Item, writing: Writing): string[] {
  return render(group.children.flatMap((item) => linesOf(item, writing)));
}

function linesOf(item: Item, writing: Writing): Line[] {
  const { field: name, storage, conditions } = item;
  const comments = item.level === 1 ? [] : item.comments.map((comment) => `// ${printable(comment)}`);
  const docs = conditions.map(({ name: condition, values = [] }) => {
    const listed = values
      .join(", ")
      .replace(/, THR(?:U|OUGH), /g, " to ")
      .replace(/\bALL, /g, "ALL ");
    return `/// ${condition}: ${printable(listed)}`;
  });
  const clauses = clausesOf(item, writing);
  if (name === "_" && !hasVariableSize(item))
    return [...comments, ...docs, { name, type: `${writing.isEbcdic ? "text" : "bytes"}(${item.bytes})${clauses}` }];
  const count = item.occurs ? `[${item.count ?? item.occurs.max}]` : "";
  if (!storage) return [...comments, ...docs, `${name}: {`, ...indent(membersOf(item, writing)), `}${count}${clauses}`];
  const type = (count && /\) as\(| [*/] /.test(storage.type) ? `(${storage.type})` : storage.type) + count + clauses;
  const declared = [item.picture && `PIC ${item.picture}`, item.usage?.written].filter(Boolean).join(" ");
  return docs.length > 0
    ? [...comments, `/// ${declared}`, ...docs, { name, type }]
    : [...comments, { name, type, doc: declared }];
}

function clausesOf(item: Item, { rdw }: Writing): string {
  const { base, views, bounds } = item;
  const clauses: string[] = [];
  if (base) clauses.push(`over(${base.field})`);
  else if (views.length > 0 && item.level === 1 && rdw) clauses.push("size(..)");
  else if (views.length > 0 && (roomOf(item) > item.bytes || hasVariableSize(item)))
    clauses.push(`size(${roomOf(item)})`);
  if (bounds) clauses.push(`where ${bounds.min > 0 ? `it >= ${bounds.min} && ` : ""}it <= ${bounds.max}`);
  return clauses.map((clause) => ` ${clause}`).join("");
}
