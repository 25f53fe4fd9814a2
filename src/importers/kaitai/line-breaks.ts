// Breaks a long line of code where a layout's line may go on.
const MAX_WIDTH = 100;
const MIN_WIDTH = 30;
/** Loosest first. A line goes on before each of these, or after a comma within brackets. */
const OPERATORS = [",", ":", "?", "||", "&&", "|", "+"];

interface Break {
  offset: number;
  cost: number;
}

function breaksIn(line: string): Break[] {
  const breaks: Break[] = [];
  let depth = 0;
  // Outside brackets and a check, a field's `+` would be a scale. Within braces, a break would end an arm.
  let isExpression = /^(let|if) /.test(line);
  for (const { 0: token, index } of line.matchAll(
    /"(?:[^"\\]|\\.)*"|\{.*|[()[\]]|, | (?:where|[:?|+]|\|\||&&)(?= )/g,
  )) {
    depth += "([".includes(token) ? 1 : ")]".includes(token) ? -1 : 0;
    isExpression ||= token === " where";
    const rank = OPERATORS.indexOf(token.trim());
    if (rank < 0 || (depth <= 0 && (!isExpression || rank === 0))) continue;
    breaks.push({ offset: rank === 0 ? index + 1 : index, cost: depth * OPERATORS.length + rank });
  }
  return breaks;
}

export function breakLine(line: string): string[] {
  if (line.length <= MAX_WIDTH || line.startsWith("//")) return [line];
  const lines: string[] = [];
  let start = 0;
  let best: Break | undefined;
  const breaks = breaksIn(line);
  for (let i = 0, next = 0; line.length - start > MAX_WIDTH; i++) {
    const candidate = breaks.at(i);
    if (best && (!candidate || candidate.offset - start > MAX_WIDTH)) {
      lines.push(line.slice(start, best.offset));
      [start, i, best] = [best.offset + 1, next - 1, undefined];
    } else if (!candidate) break;
    else if (candidate.offset - start >= MIN_WIDTH && candidate.cost <= (best?.cost ?? Infinity))
      [best, next] = [candidate, i + 1];
  }
  return [...lines, line.slice(start)];
}
