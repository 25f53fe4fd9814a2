// How an elementary item is stored: its type in a layout, and its size.
import { expandPicture, parsePicture } from "../../codecs/pictures";
import { refuse } from "../importer";
import { stringLiteral } from "../layout-text";
import type { Entry } from "./entries";

export interface Machine {
  isEbcdic: boolean;
  ieee: boolean;
}

export interface Storage {
  type: string;
  bytes: number;
  /** A whole number, which may count a table's entries. */
  isWhole?: boolean;
}

const MAX_DIGITS = 76;
const NUMERIC = /^(S?)(?:V?(P+)(9+)|(9+)(P+)V?|(9*)(?:V(9*))?)$/;

/** The entry has the USAGE and the SIGN of its groups, where it states none. */
export function storageOf(entry: Entry, machine: Machine): Storage {
  const { line, usage, picture: written } = entry;
  if (usage?.kind === "single" || usage?.kind === "double") {
    if (written) refuse(line, `${usage.written} takes no picture.`);
    const bits = usage.kind === "single" ? 32 : 64;
    return { type: !machine.isEbcdic ? `f${bits}le` : machine.ieee ? `f${bits}` : `ibm${bits}`, bytes: bits / 8 };
  }
  if (!written) return refuse(line, `${entry.name ?? "FILLER"} has neither a picture nor entries below it.`);
  const picture = expandPicture(written);
  if (/^N+$/.test(picture) && (!usage || usage.kind === "national"))
    return { type: `text(${2 * picture.length}, encoding: "utf-16be")`, bytes: 2 * picture.length };
  if (usage?.kind === "national") refuse(line, "NATIONAL is supported only with a picture of N.");
  const number = picture.length < 1000 && picture.includes("9") ? NUMERIC.exec(picture) : null;
  if (number) return numberStorage(entry, number, machine);
  if (usage && usage.kind !== "display")
    refuse(line, `${usage.written} needs a picture of S, 9, V and P, not ${written}.`);
  if (/^[AX9B0/]+$/.test(picture) && /[AX]/.test(picture))
    return { type: `text(${picture.length})`, bytes: picture.length };
  return editedStorage(entry, written);
}

function numberStorage(entry: Entry, parts: RegExpExecArray, machine: Machine): Storage {
  const [, hasS, leadingPs = "", afterPs = "", beforePs = "", trailingPs = "", whole = "", fraction = ""] = parts;
  const digits = (afterPs + beforePs + whole + fraction).length;
  const places = (leadingPs + afterPs + fraction).length - trailingPs.length;
  if (digits + Math.max(leadingPs.length, trailingPs.length) > MAX_DIGITS)
    refuse(entry.line, `A number may have up to ${MAX_DIGITS} digits.`);
  const kind = entry.usage?.kind ?? "display";
  const isWhole = places === 0;
  if (kind === "binary" || kind === "native") {
    // Past 18 digits, where IBM's compiler stops, others take the fewest bytes that hold the digits and a sign.
    const bytes = digits <= 4 ? 2 : digits <= 9 ? 4 : digits <= 18 ? 8 : Math.ceil((digits * Math.log2(10) + 1) / 8);
    const order = kind === "native" && !machine.isEbcdic ? "le" : "";
    const scale = isWhole ? "" : ` ${places > 0 ? "/" : "*"} 1${"0".repeat(Math.abs(places))}`;
    return { type: `${hasS ? "i" : "u"}${8 * bytes}${order}${scale}`, bytes, isWhole };
  }
  if (entry.blankWhenZero && !hasS && kind === "display") return editedStorage(entry, entry.picture ?? "");
  const sign = kind === "display" ? entry.sign : undefined;
  const form = sign
    ? `${sign.leading ? "leading" : "trailing"}${sign.separate ? " separate" : ""}`
    : hasS
      ? "trailing"
      : "none";
  const args = [digits, ...(isWhole ? [] : [places]), ...(form === "trailing" ? [] : [`sign: "${form}"`])].join(", ");
  return kind === "packed"
    ? { type: `packed(${args})`, bytes: Math.floor(digits / 2) + 1, isWhole }
    : { type: `zoned(${args})`, bytes: digits + (sign?.separate ? 1 : 0), isWhole };
}

function editedStorage({ line, blankWhenZero, sign }: Entry, written: string): Storage {
  const picture = parsePicture(written) ?? refuse(line, `The picture ${written} is not supported.`);
  if (sign && (sign.leading || sign.separate)) refuse(line, `SIGN is not supported with the picture ${written}.`);
  const bytes = picture.symbols.join("").length;
  const number = `decimal(it, ${stringLiteral(written)})`;
  return { type: `text(${bytes}) as(${blankWhenZero ? `trim(it) == "" ? 0 : ${number}` : number})`, bytes };
}
