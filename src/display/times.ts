import * as int from "../codecs/integer";
import { Ratio } from "../codecs/ratio";
import type { TimeFormat } from "../language/program";

/** Ticks in a second, and the seconds from the format's epoch to 1970. */
export const CLOCKS: Partial<Record<TimeFormat, [ticks: number, epoch: number]>> = {
  unix: [1, 0],
  unix_ms: [1e3, 0],
  unix_us: [1e6, 0],
  unix_ns: [1e9, 0],
  filetime: [1e7, 11_644_473_600],
  mac: [1, 2_082_844_800],
  ntp: [1, 2_208_988_800],
};

const YEAR_1 = -62_135_596_800;
const YEAR_10000 = 253_402_300_800;

const pad = (value: number): string => String(value).padStart(2, "0");

/** Undefined if the number is no such time. */
export function formatTime(value: Ratio, format: TimeFormat): string | undefined {
  const clock = CLOCKS[format];
  if (!clock) return formatDos(Number(value.floor()), format);
  const seconds = value.over(new Ratio(clock[0])).minus(new Ratio(clock[1]));
  const whole = seconds.floor();
  if (whole < YEAR_1 || whole >= YEAR_10000) return undefined;
  const nanoseconds = seconds.minus(new Ratio(whole)).times(new Ratio(1e9)).floor();
  const digits = String(nanoseconds)
    .padStart(9, "0")
    .replace(/(000)+$/, "");
  const [date, time] = new Date(Number(int.multiply(whole, 1000))).toISOString().split(/[T.]/);
  return `${date} ${time}${digits && `.${digits}`} UTC`;
}

/** MS-DOS keeps local time, in no stated zone. In 32 bits the date is the upper half. */
function formatDos(value: number, format: TimeFormat): string | undefined {
  if (value < 0 || value >= (format === "dos" ? 2 ** 32 : 2 ** 16)) return undefined;
  if (format === "dos") {
    const [date, time] = [formatDos(value >>> 16, "dos_date"), formatDos(value & 0xffff, "dos_time")];
    return date && time && `${date} ${time}`;
  }
  if (format === "dos_time") {
    const [hours, minutes, seconds] = [value >> 11, (value >> 5) & 63, 2 * (value & 31)];
    return hours < 24 && minutes < 60 && seconds < 60 ? [hours, minutes, seconds].map(pad).join(":") : undefined;
  }
  const [year, month, day] = [1980 + (value >> 9), (value >> 5) & 15, value & 31];
  const real = new Date(Date.UTC(year, month - 1, day)).getUTCMonth() === month - 1 && day > 0;
  return real ? `${year}-${pad(month)}-${pad(day)}` : undefined;
}
