// How deep each line stands, and which members start on it.
import { isCode, type Line, type Piece } from "./lines";
import type { Roles } from "./roles";
import type { Spacing } from "./spacing";

export interface NestedLine extends Line {
  depth: number;
  /** It goes on with a member that started on an earlier line. */
  continues: boolean;
  /** It opens or closes a bracket that spans lines. */
  isEdge: boolean;
  /** The members that start on it, each as its tokens outside any brackets, and the brackets themselves. */
  members: Piece[][];
}

interface Bracket {
  isBlock: boolean;
  /** That of the line which closes it. What it holds is one deeper. */
  depth: number;
  line?: NestedLine;
  /** Where the member that is being read in it ends. */
  memberEnd: number;
  member: Piece[];
}

export function nest(lines: Line[], roles: Roles, angles: Spacing["angles"]): NestedLine[] {
  const open: Bracket[] = [{ isBlock: true, depth: -1, memberEnd: 0, member: [] }];
  const step = (token: Piece): number =>
    angles.get(token) ?? (/^[([{]$/.test(token.text) ? 1 : /^[)\]}]$/.test(token.text) ? -1 : 0);
  let previous: Piece | undefined;
  let comments: NestedLine[] = [];

  const startsMember = (token: Piece, { isBlock, memberEnd, member }: Bracket): boolean => {
    if (!isBlock || token.start < memberEnd || token.text === ",") return false;
    // `files` and `magic` are not in the tree.
    return roles.ends.has(token.start) || roles.ends.has(member[0]?.start) || token.kind === "name";
  };

  return lines.map((written) => {
    const tokens = written.pieces.filter(isCode);
    let bracket = open[open.length - 1];
    const line: NestedLine = { ...written, depth: bracket.depth + 1, continues: false, isEdge: false, members: [] };
    const [first] = tokens;
    if (!first) return (comments.push(line), line);
    const level = open.length;
    if (step(first) < 0) line.depth = bracket.depth;
    else {
      line.continues = !startsMember(first, bracket);
      if (line.continues && hangs(first, previous, bracket)) line.depth++;
      for (const comment of comments) comment.depth = line.depth;
    }
    comments = [];

    const hasSwitch = tokens.some(({ text }) => text === "switch");
    for (const token of tokens) {
      for (let closed = step(token); closed < 0; closed++) {
        line.isEdge ||= bracket.line !== line && (bracket.isBlock || token === first);
        open.pop();
        bracket = open[open.length - 1];
      }
      if (step(token) >= 0 && startsMember(token, bracket)) {
        Object.assign(bracket, { memberEnd: roles.ends.get(token.start) ?? token.end, member: [] });
        if (open.length === level) line.members.push(bracket.member);
      }
      if (token.text !== ",") bracket.member.push(token);
      if (step(token) <= 0) continue;
      // The body of an `if` whose condition spans lines belongs under the `if`.
      const isBody = token.text === "{" && bracket.isBlock && !hasSwitch;
      const depth = isBody ? Math.min(line.depth, bracket.depth + 1) : line.depth;
      open.push((bracket = { isBlock: token.text === "{", depth, line, memberEnd: 0, member: [] }));
    }
    previous = tokens[tokens.length - 1];
    line.isEdge ||= bracket.line === line && (bracket.isBlock || step(previous) > 0);
    return line;
  });
}

/** Whether a line that continues something stands deeper than the start of that. */
function hangs(first: Piece, previous: Piece | undefined, { isBlock, line, member }: Bracket): boolean {
  if (isBlock) return first.text !== "else" && first.text !== "{";
  const startsOnOwnLine = member.length > 0 && !line?.pieces.includes(member[0]);
  return startsOnOwnLine && previous?.text !== ",";
}
