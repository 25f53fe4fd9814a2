import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 20_000;

/** Repeats a check until it stops throwing. The limit only ends a test that has failed. */
export async function eventually<Result>(check: () => Result | Promise<Result>): Promise<Result> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(40);
    }
  }
}
