// Decodes with a bundled layout, and builds the bytes to decode.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { compile, type CompileOptions, type Layout } from "../../../src/index";
import { bundledLayoutPath } from "../../../src/project/bundled-layouts";

/** A decoded value or a fact: its shape is what the tests are there to check. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Loose = any;

const compiled = new Map<string, Layout<Loose>>();

export function bundled(name: string, constants?: CompileOptions["constants"]): Layout<Loose> {
  const key = JSON.stringify([name, constants]);
  const path = bundledLayoutPath(name) ?? assert.fail(`${name} is not a bundled layout`);
  const layout = compiled.get(key) ?? compile(readFileSync(path, "utf8"), { path, constants });
  compiled.set(key, layout);
  return layout;
}

/** The value of data that must have no problem. */
export function decodeSound(name: string, data: Uint8Array, constants?: CompileOptions["constants"]): Loose {
  const { value, problems } = bundled(name, constants).decode(data);
  assert.deepEqual(problems, []);
  return value;
}

export function problemPaths(name: string, data: Uint8Array, constants?: CompileOptions["constants"]): string[] {
  const { problems } = bundled(name, constants).decode(data);
  return problems.map(({ path }) => path);
}

export const hex = (digits: string): Buffer => Buffer.from(digits.replace(/\s/g, ""), "hex");
export const toHex = (data: Uint8Array): string => Buffer.from(data).toString("hex");
export const toText = (data: Uint8Array): string => Buffer.from(data).toString();

/** A string stands for its UTF-8. */
export function concat(...parts: (string | Uint8Array)[]): Buffer {
  return Buffer.concat(parts.map((part) => Buffer.from(part)));
}

export const be = (size: number, value: number): Buffer => hex(value.toString(16).padStart(2 * size, "0"));
export const le = (size: number, value: number): Buffer => be(size, value).reverse();

/** A copy with one bit changed. A negative offset counts from the end. */
export function corrupt(data: Uint8Array, offset: number): Buffer {
  const copy = Buffer.from(data);
  copy[offset < 0 ? copy.length + offset : offset] ^= 1;
  return copy;
}
