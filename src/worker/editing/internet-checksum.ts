// Layouts check the Internet checksum with `where`, which names no value. RFC 1624 gets one from the change alone.
import type { ByteSource } from "../../bytes/byte-source";
import { patchedSource, type Patch } from "../../bytes/piece-source";
import type { Node } from "../../engine/nodes/node";

/** What keeps the ones' complement sum as it was, if these patches are all that it covers. To be tried, not trusted. */
export function keepingInternetSum(field: Node, file: ByteSource, patches: Patch[]): Patch[] {
  const { start, end, stream } = field;
  if (stream.space.madeFrom || start % 8 !== 0 || end - start !== 16) return [];
  const offset = start / 8;
  const patched = patchedSource(file, patches);
  const weight = (at: number): number => ((at - offset) % 2 === 0 ? 256 : 1);
  const changed = new Set(patches.flatMap((patch) => Array.from(patch.bytes, (_, i) => patch.offset + i)));
  const [high, low] = file.read(offset, 2);
  let sum = 256 * high + low;
  for (const at of changed) sum += weight(at) * (file.read(at, 1)[0] - patched.read(at, 1)[0]);
  // Of the two zeros, UDP takes 0x0000 for "no checksum".
  const value = ((sum % 0xffff) + 0xffff) % 0xffff || 0xffff;
  return [{ offset, bytes: Uint8Array.of(value >> 8, value & 255) }];
}
