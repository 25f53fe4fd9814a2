import { wholeFile } from "../../../src/bytes/pieces";
import { Session } from "../../../src/worker/session";
import { bundle } from "../editing/support";

/** Asks as the editor does, until the answer is whole. */
export function ask(session, name, ...args) {
  const responder = session.responders.find((candidate) => name in candidate);
  for (;;) {
    const answer = responder[name](...args);
    if (!answer?.pending) return answer;
  }
}

export const open = (layout: string, bytes: Uint8Array): Session =>
  new Session({ pieces: wholeFile(bytes, bytes.length) }, bundle(layout));

/** The last report of a whole background pass. */
export function survey(session: Session) {
  let last;
  session.survey({ yieldToRequests: () => undefined, report: (report) => (last = report) });
  return last;
}

/** xorshift32 */
export function randomBytes(length: number, seed = 1): Buffer {
  const next = () => ((seed ^= seed << 13), (seed ^= seed >>> 17), (seed ^= seed << 5), seed >>> 24);
  return Buffer.from(new Uint8Array(length).map(next));
}
