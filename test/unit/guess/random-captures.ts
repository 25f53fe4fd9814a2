// Captures of seeded random layouts, with what was put in them. Nothing here uses the product.
import { seeded } from "../../fuzz/mutate";

export const SHAPES = ["fixed", "fixed, damaged", "frames", "frames, damaged", "fixed, in noise", "messages"] as const;

function crc(width, poly, init, reflect, xorOut) {
  return (bytes) => {
    let register = init;
    for (const byte of bytes) {
      for (let i = 0; i < 8; i++) {
        const carry = ((register >>> (width - 1)) ^ (byte >> (reflect ? i : 7 - i))) & 1;
        register = (((register << 1) ^ (carry ? poly : 0)) >>> 0) % 2 ** width;
      }
    }
    if (reflect) register = parseInt([...register.toString(2).padStart(width, "0")].reverse().join(""), 2);
    return (register ^ xorOut) >>> 0;
  };
}

const sum = (bytes) => bytes.reduce((a, b) => a + b, 0);

/** Each gives a width in bytes and a function. */
const CHECKSUMS = {
  sum: ({ pick }) =>
    pick([
      [1, sum],
      [2, sum],
      [1, (bytes) => -sum(bytes)],
      [1, (bytes) => ~sum(bytes)],
    ]),
  XOR: () => [1, (bytes) => bytes.reduce((a, b) => a ^ b, 0)],
  "CRC-8": ({ pick }) => [
    1,
    pick([crc(8, 0x07, 0, false, 0), crc(8, 0x31, 0, true, 0), crc(8, 0x1d, 0xff, false, 0xff)]),
  ],
  "CRC-16": ({ pick }) => [
    2,
    pick([crc(16, 0x8005, 0xffff, true, 0), crc(16, 0x1021, 0xffff, false, 0), crc(16, 0x1021, 0xffff, true, 0xffff)]),
  ],
  "CRC-32": ({ pick }) => [
    4,
    pick([crc(32, 0x04c11db7, -1, true, -1), crc(32, 0x1edc6f41, -1, true, -1), crc(32, 0x04c11db7, -1, false, 0)]),
  ],
  "CRC of any polynomial": ({ pick, below }, width = pick([8, 16, 32])) => [
    width / 8,
    crc(width, 2 * below(2 ** (width - 1)) + 1, pick([0, 2 ** width - 1]), below(2) === 0, 0),
  ],
};

const WORDS = ["north", "boiler", "pump-2", "Attic", "gate", "tank B", "lab", "Shed"];

export function randomCapture(seed: number, shape: (typeof SHAPES)[number]) {
  const random = seeded(seed);
  const { below, pick } = random;
  const little = below(2) === 0;
  const noise = (length) => Array.from({ length }, () => below(256));
  const ordered = (bytes) => (little ? bytes.reverse() : bytes);
  const whole = (value, width) =>
    ordered(Array.from({ length: width }, (_, i) => Number((BigInt(value) >> BigInt(8 * (width - 1 - i))) & 255n)));
  const numbers = (kind, width, next) => ({ kind, next, bytes: (value) => whole(value, width) });
  const walk = (start, step, least, most) => () =>
    (start = Math.min(most, Math.max(least, start + below(2 * step + 1) - step)));
  const float = (width, next) => ({
    kind: "float",
    next: () => (width === 4 ? Math.fround(next()) : next()),
    bytes(value) {
      const buffer = Buffer.alloc(width);
      buffer[width === 4 ? "writeFloatBE" : "writeDoubleBE"](value);
      return ordered([...buffer]);
    },
  });
  const constant = (bytes) => ({ kind: "constant", next: () => bytes, bytes: () => bytes });

  const counter = (width = pick([1, 2, 2, 4]), value = pick([0, 0, below(200), below(60000)])) =>
    numbers("counter", width, () => value++ % 256 ** width);
  const time = (
    inMs = below(4) === 0,
    step = pick([1, 5, 60, 600]),
    jitter = below(2) * step,
    value = 1.4e9 + below(4e8),
  ) => {
    if (inMs) [value, step, jitter] = [1000 * value + below(1000), 100 * step, 10 * jitter];
    return numbers("time", inMs ? 8 : 4, () => (value += step + below(jitter + 1)));
  };
  const others = [
    () => constant(noise(1 + below(2))),
    () => numbers("integer", 1, walk(below(100), 2, 0, 100)),
    (kinds = 2 + below(4)) => numbers("integer", 1, () => below(kinds)),
    () => numbers("integer", 2, walk(below(60000), pick([20, 100, 400]), 0, 65535)),
    () => numbers("integer", 2, walk(below(400) - 200, pick([15, 60]), -3000, 3000)),
    (most = pick([1000, 4096])) => numbers("integer", 2, () => below(most)),
    (most = pick([300, 2000])) => numbers("integer", 2, () => below(2 * most) - most),
    () => numbers("integer", 4, walk(below(2e6) - 1e6, pick([500, 20000]), -2e9, 2e9)),
    (next = walk(below(40000) - 5000, 300, -1e6, 1e6)) => float(pick([4, 4, 8]), () => next() / 1000),
    (scale = pick([1, 50, 1000]), shift = below(2) / 2) => float(4, () => scale * (below(2 ** 30) / 2 ** 30 - shift)),
    (width = pick([6, 8, 12])) => ({
      kind: "text",
      next: () => pick(WORDS),
      bytes: (word) => [...Buffer.from(word.padEnd(width, "\0"))],
    }),
    (width = 1 + below(6)) => ({ kind: "noise", next: () => noise(width), bytes: (bytes) => bytes }),
  ];

  const isFramed = shape.startsWith("frames") || (shape === "messages" && below(3) === 0);
  const isNoisy = shape === "frames, damaged" || shape === "fixed, in noise";
  const isDamaged = shape.endsWith("damaged");
  const hasSync = isFramed || isNoisy || below(3) > 0;
  const sync = hasSync ? noise(pick([1, 2, 2, 2, 4])).map((byte) => byte || 0x7e) : [];
  const fields = [
    ...(below(4) ? [counter()] : []),
    ...(below(2) ? [time()] : []),
    ...Array.from({ length: isFramed ? below(3) : 2 + below(5) }, () => pick(others)()),
  ];
  const [lengthWidth, lengthPlace, countsAll, longest] = [
    pick([1, 1, 2]),
    below(Math.min(2, fields.length) + 1),
    below(3) === 0,
    pick([8, 32, 120]),
  ];
  const checksumName = below(4) > 0 ? pick(Object.keys(CHECKSUMS)) : undefined;
  const [checkWidth, check] = checksumName ? CHECKSUMS[checksumName](random) : [0];
  const skipped = below(2) * sync.length;
  const end = checksumName && below(8) === 0 ? pick([[3], [13, 10]]) : [];

  const count = shape === "messages" ? 8 + below(24) : pick([20, 50, 200, 600]) + below(20);
  const columns = fields.map(({ next }) => Array.from({ length: count }, () => next()));
  let damaged = 0;
  const records = Array.from({ length: count }, (_, row) => {
    const parts = fields.map(({ bytes }, i) => bytes(columns[i][row]));
    if (isFramed) {
      const payload = noise(below(longest + 1));
      const overhead = sync.length + parts.flat().length + lengthWidth + checkWidth + end.length;
      parts.splice(lengthPlace, 0, whole(payload.length + (countsAll ? overhead : 0), lengthWidth));
      parts.push(payload);
    }
    const body = [...sync, ...parts.flat()];
    const isBad = check && isDamaged && row % 25 === 11;
    damaged += Number(Boolean(isBad));
    return [...body, ...(check ? whole(check(body.slice(skipped)) + (isBad ? 1 : 0), checkWidth) : []), ...end];
  });

  const header =
    shape !== "messages" && below(2)
      ? pick([noise(4 + below(60)), [...Buffer.from("DATA"), 1, 0, ...noise(2), ...Array(4 * below(7)).fill(0)]])
      : [];
  const stream = records.flatMap((record, row) =>
    isNoisy && row > 0 && below(6) === 0 ? [...noise(1 + below(9)), ...record] : record,
  );
  const cutOff = isDamaged ? records[0].slice(0, 1 + below(records[0].length - 1)) : [];
  const files = (shape === "messages" ? records : [[...header, ...stream, ...cutOff]]).map((bytes) =>
    Uint8Array.from(bytes),
  );
  const truth = fields.map(({ kind }, i) => ({ kind, values: columns[i] }));
  return { files, records, header: header.length, truth, checksumName, checkWidth, damaged };
}
