// Dates that are stored as digits, in a form such as "CYYMMDD", to and from ISO 8601.
import type { Int } from "./integer";

/** Milliseconds in each unit of the forms that count from 1970. */
const EPOCH_UNITS = new Map([
  ["unix", 1000],
  ["unix_ms", 1],
]);
const PART = /YYYY|YY|C|MM|DDD|DD|[^]/g;
const DATE_PARTS = /^(YYYY|YY|C YY) (DD MM|DDD)$/;
const DAY_MS = 86_400_000;
/** With no century, 69 to 99 are in the 1900s and the rest in the 2000s, as POSIX has it. */
const PIVOT = 69;

const partsOf = (form: string): string[] => form.toUpperCase().match(PART) ?? [];
const isDigits = (part: string): boolean => /^[CYMD]/.test(part);

export function isDateForm(form: string): boolean {
  const parts = partsOf(form).filter((part) => /\w/.test(part));
  const [year, rest] = [true, false].map((ofYear) => parts.filter((part) => /^[CY]/.test(part) === ofYear).sort());
  return EPOCH_UNITS.has(form) || DATE_PARTS.test([...year, ...rest].join(" "));
}

function utcDate(year: number, month: number, day: number): Date {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date;
}

/** Undefined if there is no such day. */
export function readDate(stored: Int | string, form: string): string | undefined {
  const unit = EPOCH_UNITS.get(form);
  if (unit) return /^-?\d+$/.test(String(stored)) ? (new Date(Number(stored) * unit).toJSON() ?? undefined) : undefined;
  const text = typeof stored === "string" ? stored : String(stored).padStart(form.length, "0");
  if (text.length !== form.length) return undefined;
  const found: Partial<Record<string, number>> = {};
  let at = 0;
  for (const part of partsOf(form)) {
    const piece = text.slice(at, (at += part.length));
    if (isDigits(part) ? !/^\d+$/.test(piece) : piece !== part) return undefined;
    found[part] = Number(piece);
  }
  const { YY = 0, C = YY < PIVOT ? 1 : 0, YYYY = 1900 + 100 * C + YY, MM, DD, DDD = 0 } = found;
  const date = utcDate(YYYY, MM ?? 1, DD ?? DDD);
  const exists = date.getUTCFullYear() === YYYY && (MM === undefined || date.getUTCMonth() + 1 === MM);
  return exists ? date.toISOString().slice(0, 10) : undefined;
}

/** The digits of an ISO date. The caller reads them back, since the form may have no room for its year. */
export function writeDate(iso: string, form: string): string | undefined {
  const unit = EPOCH_UNITS.get(form);
  if (unit) return Number.isNaN(Date.parse(iso)) ? undefined : String(Math.floor(Date.parse(iso) / unit));
  const [year, month, day] = /^(\d{4})-(\d\d)-(\d\d)$/.exec(iso)?.slice(1).map(Number) ?? [];
  if (year === undefined) return undefined;
  const values: Record<string, number> = {
    YYYY: year,
    C: Math.floor(year / 100) - 19,
    YY: year % 100,
    MM: month,
    DD: day,
    DDD: (utcDate(year, month, day).getTime() - utcDate(year, 1, 0).getTime()) / DAY_MS,
  };
  return partsOf(form)
    .map((part) => (isDigits(part) ? String(values[part]).padStart(part.length, "0") : part))
    .join("");
}
