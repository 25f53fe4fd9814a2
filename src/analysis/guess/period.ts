// The length of records that are all alike.
import { columnSavings } from "./columns";
import { largest, range, total } from "./statistics";

export const LEAST_RECORDS = 4;
const MOST_COMPARED = 1024;
const LONGEST_RECORD = 16384;
const WINDOW = 16384;
/** Chance does not save this many bits. */
const LEAST_SAVING = 24;

/** The bits that a period saves, over what the bytes' neighbours tell. */
export function savingOf(bytes: Uint8Array, period: number): number {
  return total(columnSavings(bytes, period)) - total(columnSavings(bytes, 1));
}

export function findPeriod(bytes: Uint8Array): number | undefined {
  const longest = Math.min(LONGEST_RECORD, Math.floor(bytes.length / LEAST_RECORDS));
  const likely = [...similarDistances(bytes.subarray(0, WINDOW), longest), ...repeatDistances(bytes, longest)];
  const periods = [
    ...new Set(likely.flatMap((distance) => (distance > MOST_COMPARED ? distance : divisorsOf(distance)))),
  ].sort((a, b) => a - b);
  const window = bytes.subarray(0, Math.max(WINDOW, 12 * (periods.at(-1) ?? 0)));
  const base = total(columnSavings(window, 1));
  const savings = new Map(periods.map((period) => [period, total(columnSavings(window, period)) - base]));
  const most = Math.max(...savings.values());
  const best = periods.find((period) => savings.get(period) === most);
  if (best === undefined || most < LEAST_SAVING) return undefined;
  // Where a few sources take turns, several records together are more regular than one.
  const shortest =
    divisorsOf(best).find((period) => {
      const share = (savings.get(period) ?? 0) / most;
      const steps = period > 2 ? steadySteps(window, period) : [];
      return share > (steps.some(Boolean) ? 0.3 : steps.length > 0 ? 0.65 : 0.95);
    }) ?? best;
  if (steadySteps(window, shortest).length > 0) return shortest;
  // In a record that is mostly an array, the elements are more regular than the records.
  const isMarked = (period: number): boolean =>
    period > shortest && window.length >= 8 * period && steadySteps(window, period).length > 1;
  return periods.find(isMarked) ?? shortest;
}

const divisorsOf = (number: number): number[] => range(2, number + 1).filter((divisor) => number % divisor === 0);

/** The distances at which bytes are most often nearly the same. */
function similarDistances(bytes: Uint8Array, longest: number): number[] {
  const shares = range(0, Math.min(longest, MOST_COMPARED) + 1).map((distance) => {
    let alike = 0;
    for (let i = distance; i < bytes.length; i++) if (((bytes[i] - bytes[i - distance] + 1) & 255) < 3) alike++;
    return distance < 2 ? 0 : alike / (bytes.length - distance);
  });
  return largest(shares, 6, Number.MIN_VALUE);
}

/** The distances at which pairs of bytes most often come again. This reaches further. */
function repeatDistances(bytes: Uint8Array, longest: number): number[] {
  const lastSeen = new Int32Array(65536);
  const counts = new Float64Array(longest + 1);
  for (let i = 1; i < bytes.length; i++) {
    const pair = (bytes[i - 1] << 8) | bytes[i];
    const distance = i - lastSeen[pair];
    if (lastSeen[pair] > 0 && distance > 1 && distance <= longest) counts[distance]++;
    lastSeen[pair] = i;
  }
  const byChance = bytes.length / 65536;
  const least = LEAST_RECORDS - 1 + byChance + 6 * Math.sqrt(byChance);
  const covered = counts.map((count, distance) => (count >= Math.floor(least) ? (count - byChance) * distance : 0));
  return largest(covered, 3, bytes.length / 2);
}

/** The step of each column that counts, and 0 for each that holds one value which is no mere filling. */
function steadySteps(bytes: Uint8Array, period: number): number[] {
  // What comes first may be a header.
  const start = Math.floor(bytes.length / 4);
  return range(start, start + period).flatMap((first) => {
    const step = (bytes[first + period] - bytes[first]) & 255;
    // Two values that take turns can be 128 apart.
    if (step === 128) return [];
    if (step === 0 && (bytes[first] === 0 || bytes[first] === 255)) return [];
    let [misses, count] = [0, 0];
    for (let i = first; i + period < bytes.length; i += period, count++)
      if (((bytes[i + period] - bytes[i]) & 255) !== step) misses++;
    return misses <= count / 25 ? [step] : [];
  });
}
