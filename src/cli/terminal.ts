import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { printable } from "../codecs/text";
import { ByteOutput } from "../display/byte-output";

export const EXIT = { ok: 0, problems: 1, wrong: 2 } as const;

/** The call or the layout is wrong. The message is for the user; an empty one has been printed already. */
export class UsageError extends Error {}

/** Whoever read our output has stopped, as `head` does. */
export class OutputClosed {}

export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** Blocks until the bytes are taken, so that a slow reader slows us down instead of filling memory. */
export function writeAll(descriptor: number, bytes: Uint8Array): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(descriptor, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EAGAIN") pause();
      else if (code !== "EPIPE" && code !== "ECONNRESET") throw error;
      else if (descriptor === 1) throw new OutputClosed();
      else return;
    }
  }
}

const outputIsShown = isatty(1);
let statusIsShown = false;
let atLineStart = true;

/** A line on standard error that the next status, or any output to the terminal, replaces. */
export function showStatus(text: string): void {
  if (!atLineStart || !(text || statusIsShown)) return;
  writeAll(2, new TextEncoder().encode(`\r\x1b[K${text}`));
  statusIsShown = text !== "";
}

function writeTo(descriptor: number): ByteOutput {
  return new ByteOutput((bytes) => {
    if (descriptor === 2 || outputIsShown) {
      showStatus("");
      atLineStart = bytes.at(-1) === "\n".charCodeAt(0);
    }
    writeAll(descriptor, bytes);
  });
}

export const stdout = writeTo(1);
export const stderr = writeTo(2);

/** File names and data can hold anything, so each line is made safe for a terminal. */
export function complain(line: string): void {
  stderr.text(`${printable(line)}\n`);
}

export function wantsColor(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? FORCE_COLOR !== "0" : isatty(1) && TERM !== "dumb";
}
