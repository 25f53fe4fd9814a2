import { isatty } from "node:tty";
import type { Machine } from "../engine/runtime/machine";
import { showStatus } from "./terminal";

const QUIET_MS = 1000;
const UPDATE_MS = 200;

/** On a terminal, work that takes over a second says how far into the file it is. Ctrl+C ends it at any time. */
export function showProgress(machine: Machine): void {
  if (!isatty(2)) return;
  let due = performance.now() + QUIET_MS;
  machine.onTick = ({ space }, position) => {
    if (performance.now() < due || space.origin !== undefined) return;
    due = performance.now() + UPDATE_MS;
    showStatus(`Reading… ${Math.floor((100 * position) / space.size)}%`);
  };
}
