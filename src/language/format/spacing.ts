// Which tokens touch the one before. All others get one space.
import type { Piece } from "./lines";
import type { Roles } from "./roles";

export interface Spacing {
  touching: Set<Piece>;
  /** The `<` and `>` that are brackets, with how many each opens or, if negative, closes. */
  angles: Map<Piece, number>;
}

export function findSpacing(tokens: Piece[], roles: Roles): Spacing {
  const angles = findAngles(tokens, roles);
  const touching = new Set<Piece>();
  /** For each open bracket, how many of its `?` still wait for their `:`. */
  const questions = [0];
  let holdsNext = false;
  for (const [i, token] of tokens.entries()) {
    const { text } = token;
    const previous = tokens[i - 1] as Piece | undefined;
    const followsOperand = previous !== undefined && endsOperand(previous, angles) && !roles.ends.has(token.start);
    const top = questions.length - 1;
    let touches: boolean = holdsNext;
    holdsNext = false;
    if (text === "(" || text === "[") {
      touches ||= followsOperand;
      holdsNext = true;
    } else if (text === ":" && questions[top] > 0) questions[top]--;
    else if (text === "?") questions[top]++;
    else if (text === "}") touches = previous?.text === "{";
    else if ([")", "]", ",", ":"].includes(text)) touches = true;
    else if (text === "." || text === "..")
      [touches, holdsNext] = [touches || (previous?.text !== "," && previous?.text !== ":"), true];
    else if (["@", "!", "~"].includes(text)) holdsNext = true;
    else if (text === "-") holdsNext = !followsOperand;
    // Two closing brackets that were written apart would become a `>>`.
    else if (angles.has(token)) [touches, holdsNext] = [!previous?.text.endsWith(">"), text === "<"];
    if (touches) touching.add(token);
    if (/^[([{]$/.test(text)) questions.push(0);
    else if (/^[)\]}]$/.test(text)) questions.pop();
  }
  return { touching, angles };
}

function endsOperand(token: Piece, angles: Spacing["angles"]): boolean {
  return token.kind !== "symbol" || ")]}".includes(token.text) || (token.text.endsWith(">") && angles.has(token));
}

function findAngles(tokens: Piece[], { typeLists }: Roles): Spacing["angles"] {
  const angles = new Map<Piece, number>();
  const listEnds: number[] = [];
  for (const [i, token] of tokens.entries()) {
    const next = tokens[i + 1] as Piece | undefined;
    const end = token.text === "<" && next ? (next.text === ">" ? next.start : typeLists.get(next.start)) : undefined;
    if (end !== undefined) {
      listEnds.push(end);
      angles.set(token, 1);
    }
    for (let at = 0; token.text[at] === ">" && token.start + at >= (listEnds.at(-1) ?? Infinity); at++) {
      listEnds.pop();
      angles.set(token, -1 - at);
    }
  }
  return angles;
}
