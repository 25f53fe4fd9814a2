import assert from "node:assert/strict";
import type { LayoutBundle } from "../../../src/project/layout-bundle";
import { LiveQueries } from "../../../src/worker/live/queries";
import type { DataLocation } from "../../../src/worker/protocol";
import { Session } from "../../../src/worker/session";
import { bundle } from "../editing/support";

export const hex = (digits: string): Uint8Array => Uint8Array.from(Buffer.from(digits.replace(/\s/g, ""), "hex"));

export function open(layout: string | LayoutBundle, data: string | Uint8Array | DataLocation) {
  const bytes = typeof data === "string" ? hex(data) : data;
  const session = new Session(
    bytes instanceof Uint8Array ? { bytes } : bytes,
    typeof layout === "string" ? bundle(layout) : layout,
  );
  return { session, live: new LiveQueries(session) };
}

export function settled<Answer extends { pending: boolean }>(ask: () => Answer): Answer {
  for (let tries = 0; tries < 20_000; tries++) {
    const answer = ask();
    if (!answer.pending) return answer;
  }
  assert.fail("The answer is never complete.");
}
