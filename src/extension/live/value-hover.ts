// The live half of a field's hover. The language service gives its type and its comment.
import * as vscode from "vscode";
import { nameOf } from "../uris";
import { settle } from "../ask";
import type { LiveViews } from "./live-views";
import { SHOW_BYTES, showBytesLink } from "./show-bytes";
import { rangeIn, spotsIn } from "./texts";

/** The rest of the hover waits for this, so it does not wait for a long search. */
const MAX_TRIES = 8;

/** Whatever the data or a name holds stays text. */
function code(text: string): string {
  const fence = "`".repeat(1 + Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)));
  return `${fence} ${text.replace(/[\r\n]/g, " ")} ${fence}`;
}

export function registerValueHover(views: LiveViews): vscode.Disposable {
  return vscode.languages.registerHoverProvider("bitfmt", {
    async provideHover(document, position, token) {
      const speaker = views.speakerFor(document.uri);
      const spots = spotsIn(document);
      const offset = document.offsetAt(position);
      // The end of the line is where its hint is.
      const spot = spots.all.findLast(
        ({ name, headEnd }) => (name.start <= offset && offset <= name.end) || offset === headEnd,
      );
      if (!speaker || !spot || spot.kind === "statement") return undefined;
      const capture = speaker.view.document;
      const id = { source: document.uri.toString(), key: spot.key };
      const goOn = (tries: number): boolean => tries < MAX_TRIES && !token.isCancellationRequested;
      const answer = await settle(capture.decoder, goOn, "liveDetail", speaker.anchor, id);
      if (!answer) return undefined;

      const file = code(nameOf(capture.uri));
      const { field } = answer;
      const isStale = Boolean(capture.layout.status?.error);
      const paragraphs: (string | false | undefined)[] = [];
      if (field) {
        const place =
          field.position && `[${field.position}](${showBytesLink(capture, { id: field.id })} "Show the bytes")`;
        paragraphs.push(
          `**${code(field.value || "no value")}**${field.raw ? ` &nbsp; raw ${code(field.raw)}` : ""}`,
          [place, field.size, `${code(field.path)} in ${file}`].filter(Boolean).join(" · "),
          ...field.problems.map((problem) => `✗ ${code(problem)}`),
          isStale && "*As the layout was before its errors.*",
        );
      } else if (isStale) return undefined;
      else
        paragraphs.push(answer.isExhaustive ? `Does not occur in ${file}.` : `Not among the first records of ${file}.`);

      const text = new vscode.MarkdownString(paragraphs.filter(Boolean).join("\n\n"));
      text.isTrusted = { enabledCommands: [SHOW_BYTES] };
      return new vscode.Hover(text, offset <= spot.name.end ? rangeIn(spots, spot.name) : undefined);
    },
  });
}
