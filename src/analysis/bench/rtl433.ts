// The rows in what rtl_433 prints.
import { splitLines, withoutColours } from "../../codecs/text-file";
import { parseCodeLine } from "./code-line";

const CODE = /\{\d+\} ?[^\s,"\]]*/g;
/** A line that was meant to hold a row. If it cannot be read it is kept, so that the bench reports it. */
const ROW_LIKE = /^\s*\{\d+\}|"(?:codes|rows)"\s*:/;
/** `codes     : {25}ab12cd8, {25}ab12cd8` */
const CODES_FIELD = /(?:^|\s)"?codes?"?\s*:\s*(\[?\s*"?\{\d+\}.*)/i;
/** `[00] {25} ab 12 cd 80 : 10101011 00010010 11001101 1` */
const BITBUFFER_ROW = /^\s*\[\d+\]\s*\{\s*(\d+)\}((?: +[0-9a-f]{2})*) *(:[ 01]*)?$/i;

/** Undefined if the text is not rtl_433's. Code lines among its output are kept. */
export function readRtl433(text: string): string[] | undefined {
  const lines = splitLines(withoutColours(text));
  const whole = codesInJson(lines.join("\n"));
  if (whole?.length) return whole;
  const found = lines.map(codesInLine);
  const hasBitbuffer = lines.some((line) => /\bbitbuffer::/.test(line) || BITBUFFER_ROW.exec(line)?.[3]);
  if (!hasBitbuffer && !found.some((codes) => codes?.length)) return undefined;
  return lines.flatMap((line, i) => {
    const row = BITBUFFER_ROW.exec(line);
    if (row) return `{${row[1]}}${row[2].replaceAll(" ", "")}`;
    return found[i] ?? (parseCodeLine(line).bits || ROW_LIKE.test(line) ? line : []);
  });
}

function codesInLine(line: string): string[] | undefined {
  // What a comment holds is not output, whatever it looks like.
  if (/^\s*#/.test(line) || !parseCodeLine(line).error) return undefined;
  // A log or an MQTT client may put its own words before the JSON.
  const json = codesInJson(line.slice(Math.max(0, line.search(/\{\s*"/))));
  return json ?? CODES_FIELD.exec(line)?.[1].match(CODE) ?? undefined;
}

function codesInJson(text: string): string[] | undefined {
  if (!/^[\s[]*\{\s*"/.test(text)) return undefined;
  try {
    return codesInEvent(JSON.parse(text));
  } catch {
    return undefined;
  }
}

/** An event gives the same rows as `codes` and as `rows`, so one of them is taken. */
function codesInEvent(event: unknown): string[] {
  if (typeof event === "string") return event.match(CODE) ?? [];
  if (Array.isArray(event)) return event.flatMap(codesInEvent);
  if (typeof event !== "object" || event === null) return [];
  const { codes, code, rows, len, data } = event as Record<string, unknown>;
  const ownRow = len !== undefined && data !== undefined ? [event] : [];
  const found = codesInEvent(codes);
  if (found.length > 0) return found;
  const listed = (Array.isArray(rows) ? rows : ownRow).map(rowCode);
  return listed.length > 0 ? listed : codesInEvent([code, data]);
}

/** A row that lacks its length or its data stays JSON, which the bench then reports. */
function rowCode(row: unknown): string {
  const { len, data } = Object(row) as Record<string, unknown>;
  return typeof data === "string" && (data !== "" || len === 0) ? `{${len}}${data}` : JSON.stringify(row);
}
