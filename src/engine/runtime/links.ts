// A lazy `let` may stand for a struct or an array elsewhere. A whole value has a copy of that, as far as copies end.
import { walk } from "../../language/traverse";
import { fault, type Value } from "../../language/values/value";
import { TOO_MUCH_WORK } from "./messages";
import { isSite } from "./present";
import { ArrayView, Frame } from "./sites";

/** Links within what links lead to multiply, so a value follows only so many in a row. */
const MAX_LINKS = 4;

export function isSameStruct(a: Frame | undefined, b: Frame | undefined): boolean {
  if (!a || !b) return false;
  return (
    a.struct === b.struct && a.start === b.start && a.index === b.index && a.stream.space.key === b.stream.space.key
  );
}

function isElementOf(frame: Frame, array: ArrayView): boolean {
  if (frame.index < 0 || frame.start < array.start || !isSameStruct(frame.up, array.up ?? frame.up)) return false;
  let found = false;
  walk({ types: [array.type] }, { type: (type) => (found ||= type.kind === "struct" && type.struct === frame.struct) });
  return found;
}

function holds(target: Frame | ArrayView, frame: Frame | undefined): boolean {
  for (let above = frame; above; above = above.up)
    if (target instanceof Frame ? isSameStruct(above, target) : isElementOf(above, target)) return true;
  return false;
}

/** Calls `show`, unless the value leads back to a struct that is being shown, or is one link too many. */
export function followLink(holder: Frame, value: Value, show: () => void): void {
  if (typeof value !== "object") return show();
  const targets = Array.isArray(value) ? value.filter(isSite) : isSite(value) ? [value] : [];
  if (targets.length === 0) return show();
  const { machine } = holder;
  const { links } = machine;
  if (links.length >= MAX_LINKS || targets.some((target) => [holder, ...links].some((from) => holds(target, from))))
    return;
  if (!machine.spend()) fault(TOO_MUCH_WORK);
  links.push(holder);
  try {
    show();
  } finally {
    links.pop();
  }
}
