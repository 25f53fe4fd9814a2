// Comments as documentation: their words, without their frames and Doxygen's markup.

const DECORATION = /^[-=*/#_~+ ]*$|^[@\\][{}]$/;

/** Its lines. A comment that is only a ruler has none. */
export function commentLines(comment: string): string[] {
  const inner = comment.startsWith("//")
    ? comment.replace(/^\/+!?<?/, "")
    : comment.slice(0, -2).replace(/^\/\*+!?<?/, "");
  const lines = inner.split("\n").map((line) => {
    const words = line
      .replace(/\s+/g, " ")
      .replace(/^ ?(\*+(?= |$)|[-=*]{3,})/, "")
      .replace(/(?<![-=*])[-=*]{3,} ?$| \*+ ?$/, "")
      .replace(/[@\\](brief|short|details)\b:? ?/, "")
      .trim();
    return DECORATION.test(words) ? "" : words;
  });
  return withoutSpareBlanks(lines);
}

export function withoutSpareBlanks(lines: string[]): string[] {
  const kept = lines.filter((line, index) => line || lines[index - 1]);
  return kept.at(-1) === "" ? kept.slice(0, -1) : kept;
}

/** Doxygen's `///<` and the like describe what comes before them, wherever they stand. */
export const pointsBack = (comment: string): boolean => /^\/(\/[/!]|\*[*!])</.test(comment);

/** Doxygen ties such a comment to the next declaration, even across blank lines. */
export const pointsAhead = (comment: string): boolean =>
  /^\/(\/[/!](?!\/)|\*[*!](?!\*))/.test(comment) &&
  !/[@\\](file|\w*group|name|[{}])|copyright|licen[cs]e/i.test(comment);

/** What the comment at the top of a file says of it, without the legal and clerical parts. */
export function fileDescription(lines: string[]): string[] {
  const paragraphs = lines
    .filter((line) => !/^[@\\](file|author|date|version)\b|^SPDX-/.test(line))
    .join("\n")
    .split("\n\n");
  const legal = paragraphs.findIndex((text) => /copyright|licen[cs]e|\(c\)|©|free software|[@\\]attention/i.test(text));
  return withoutSpareBlanks(
    paragraphs
      .slice(0, legal < 0 ? undefined : legal)
      .join("\n\n")
      .split("\n"),
  );
}
