import type { NamedMember } from "../language/program";

/** A member, or an element's index. */
export type Step = NamedMember | number;

/** "frames[3].body" */
export function formatPath(steps: readonly Step[]): string {
  return steps.reduce<string>((path, step) => extendPath(path, typeof step === "number" ? step : step.name), "");
}

/** The path to the same thing in the value, where a field that its struct yields adds no step. */
export function valuePath(steps: readonly Step[]): string {
  return formatPath(steps.filter((step) => typeof step === "number" || !("yielded" in step && step.yielded)));
}

export function extendPath(path: string, step: string | number): string {
  if (typeof step === "number") return `${path}[${step}]`;
  return path && step ? `${path}.${step}` : path + step;
}

/** The names and indexes in a path; undefined if it is not one. A negative index counts from the end. */
export function parsePath(path: string): (string | number)[] | undefined {
  const steps: (string | number)[] = [];
  const step = /(?:^|\.)([^.[\]\s]+)|\[\s*(-?\d+|0x[0-9a-f]+)\s*\]/giy;
  let end = 0;
  for (const [text, name, index] of path.matchAll(step)) {
    steps.push(name ?? Number(index));
    end += text.length;
  }
  return end === path.length ? steps : undefined;
}
