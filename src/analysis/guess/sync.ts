// The sync words and length fields that may lead from one frame to the next.
import { lengthPlaces, readUnsigned, type LengthField } from "./framing";
import { extremes, largest, range, spread, tally, total } from "./statistics";

export interface Rule {
  sync: number[];
  /** With a width of 0, every frame takes `extra` bytes. */
  length: LengthField;
  /** The size of the largest frame to believe. */
  longest: number;
}

interface Occurrence {
  bytes: Uint8Array;
  at: number;
  /** The distance to the next. */
  gap: number;
}

const FURTHEST_LENGTH = 16;
const MOST_EXTRA = 64;
const VOTERS = 96;
const NO_LENGTH: LengthField = { offset: 0, width: 0, little: false, scale: 0, extra: 0 };

export const startsAt = (bytes: Uint8Array, at: number, sync: number[]): boolean =>
  bytes[at] === sync[0] && (sync.length === 1 || sync.every((byte, i) => bytes[at + i] === byte));

/** The commonest bytes and pairs of bytes, and those that the data starts with. */
export function likelySyncs(parts: Uint8Array[]): number[][] {
  if (parts.length === 0) return [];
  const [singles, pairs] = [new Uint32Array(256), new Uint32Array(65536)];
  for (const bytes of parts) {
    for (let i = 0; i + 1 < bytes.length; i++) {
      singles[bytes[i]]++;
      pairs[(bytes[i] << 8) | bytes[i + 1]]++;
    }
  }
  // Small numbers are full of zeros, which would crowd out the rest.
  const marked = pairs.map((count, pair) => (pair > 255 && pair & 255 ? count : 0));
  const chosen = new Set([(parts[0][0] << 8) | parts[0][1], ...largest(marked, 16, 3), ...largest(pairs, 4, 3)]);
  const bytes = new Set([parts[0][0], ...largest(singles, 10, 3), 0x02, 0x7e, 0xaa, 0x55, 0xa5, 0xfe]);
  return [...[...chosen].map((pair) => [pair >> 8, pair & 255]), ...[...bytes].map((byte) => [byte])].filter((sync) =>
    sync.some(Boolean),
  );
}

export function occurrencesOf(sync: number[], parts: Uint8Array[]): Occurrence[] {
  return parts.flatMap((bytes) => {
    const places: number[] = [];
    for (let at = bytes.indexOf(sync[0]); at >= 0; at = bytes.indexOf(sync[0], at + 1))
      if (startsAt(bytes, at, sync)) places.push(at);
    return places.map((at, i) => ({ bytes, at, gap: (places[i + 1] ?? bytes.length) - at }));
  });
}

/** The fixed size, and the length field, that most often lead from the sync word to the sync word. */
export function chainingRules(sync: number[], occurrences: Occurrence[]): Rule[] {
  // Frames of another size may be rare.
  const [[usual] = [0]] = [...tally(occurrences.map(({ gap }) => gap))].sort((a, b) => b[1] - a[1]);
  const voters = [true, false].flatMap((isUsual) =>
    spread(
      occurrences.filter(({ gap }) => (gap === usual) === isUsual),
      isUsual ? VOTERS / 4 : VOTERS,
    ),
  );
  let best: Rule | undefined;
  let mostVotes = 2;
  for (const place of lengthPlaces(sync.length, FURTHEST_LENGTH)) {
    const { offset, width, little, scale } = place;
    const votes = new Uint16Array(MOST_EXTRA + 1);
    const [shortest, longest] = [new Float64Array(MOST_EXTRA + 1).fill(Infinity), new Float64Array(MOST_EXTRA + 1)];
    for (const { bytes, at } of voters) {
      const counted = readUnsigned(bytes, at + offset, width, little) * scale;
      const last = Math.min(counted + MOST_EXTRA, bytes.length - at);
      for (let size = Math.max(counted, offset + width); size <= last; size++) {
        if (at + size < bytes.length && !startsAt(bytes, at + size, sync)) continue;
        const extra = size - counted;
        votes[extra]++;
        shortest[extra] = Math.min(shortest[extra], size);
        longest[extra] = Math.max(longest[extra], size);
      }
    }
    for (let extra = 0; extra <= MOST_EXTRA; extra++) {
      if (votes[extra] <= mostVotes || shortest[extra] === longest[extra]) continue;
      best = { sync, length: { ...place, extra }, longest: Math.max(1024, 8 * longest[extra]) };
      mostVotes = votes[extra];
    }
  }
  return [
    ...(usual > sync.length ? [{ sync, length: { ...NO_LENGTH, extra: usual }, longest: usual }] : []),
    ...(best ? [best] : []),
  ];
}

/** With noise after every frame, none leads to the next. The distances still bound their sizes: these rules leave the least over. */
export function boundedRules(sync: number[], occurrences: Occurrence[]): Rule[] {
  const voters = spread(occurrences, VOTERS);
  const fits = [NO_LENGTH, ...lengthPlaces(sync.length, FURTHEST_LENGTH)].map((place) => {
    const spare = voters.map(
      ({ bytes, at, gap }) =>
        gap - readUnsigned(bytes, at + place.offset, place.width, place.little) * place.scale || 0,
    );
    const extra = spare.toSorted((a, b) => a - b)[Math.floor(spare.length / 10)];
    return { place, extra, waste: total(spare.map((left) => Math.log2(1 + Math.abs(left - extra)))) };
  });
  const [{ place, extra }] = fits.filter((fit) => fit.extra >= 0).sort((a, b) => a.waste - b.waste);
  const longest = extremes(occurrences.map(({ gap }) => gap))[1];
  return range(Math.max(place.width ? 0 : sync.length + 2, extra - 12), extra + 1).map((less) => ({
    sync,
    length: { ...place, extra: less },
    longest,
  }));
}
