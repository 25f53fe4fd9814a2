import { valuePath } from "./path";
import type { Finding } from "./runtime/machine";

/** Something in the data that does not fit the layout. */
export interface Problem {
  /** The field, such as "frames[3].crc". Empty for the root. */
  path: string;
  message: string;
  /** Where the field starts, in whole bytes and in bits. */
  offset: number;
  bit: number;
  /** Whether those count within the bytes that came out of a `via`, and not within the file. */
  transformed: boolean;
  /** The layout file and the line, from 1, that declare the field. */
  source: string;
  line: number;
}

export function toProblem({ steps, stream, start, message }: Finding, entry: string): Problem {
  const member = steps.findLast((step) => typeof step === "object");
  return {
    path: valuePath(steps),
    message,
    offset: Math.floor(start / 8),
    bit: start,
    transformed: stream.space.origin !== undefined,
    source: member?.file.id ?? entry,
    line: member?.file.position(member.offset).line ?? 1,
  };
}
