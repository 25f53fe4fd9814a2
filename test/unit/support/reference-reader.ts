// docs/language.md, read as plainly as possible: the data is a list of bits, and every number is a bigint.
// It shares no code with the engine.

class Stop {}
/** It has elements that take no bits and never run out, which only the engine's limit on work ends. */
export class Endless {}

export function referenceRead(layout, bytes) {
  const lsb = layout.bitorder ? layout.bitorder === "lsb" : layout.little;
  const problems = [];
  const leaves = [];
  const file = [...bytes].flatMap((byte) => [0, 1, 2, 3, 4, 5, 6, 7].map((i) => (byte >> (lsb ? i : 7 - i)) & 1));
  const number = (bits) => BigInt(`0b0${(lsb ? bits.toReversed() : bits).join("")}`);

  function stop(path) {
    problems.push(path);
    throw new Stop();
  }

  function take(window, count, path) {
    if (window.at + count > window.end) stop(path);
    return window.bits.slice(window.at, (window.at += count));
  }

  function unsigned(window, width, path, little = layout.little) {
    const bits = take(window, width, path);
    if (width % 8 !== 0) return number(bits);
    const groups = Array.from({ length: width / 8 }, (_, i) => number(bits.slice(8 * i, 8 * i + 8)));
    return (little ? groups.reverse() : groups).reduce((sum, group) => sum * 256n + group, 0n);
  }

  function amount({ constant, field, operator }, scope) {
    if (!field) return constant;
    const value = scope[field];
    return { "": value, "- 1": value - 1, "* 2": value * 2, "% 3": value % 3 }[operator];
  }

  function size(written, window, scope, path) {
    const value = written === "prefix" ? Number(unsigned(window, 2, path)) : amount(written, scope);
    return value < 0 ? stop(path) : value;
  }

  function contained(read) {
    try {
      read();
    } catch (thrown) {
      if (!(thrown instanceof Stop)) throw thrown;
    }
  }

  function readBytes({ length }, window, scope, path) {
    const byte = () => unsigned(window, 8, path).toString(16).padStart(2, "0");
    if (length === "until") {
      let text = "";
      for (let next; (next = byte()) !== "00";) text += next;
      return text;
    }
    const count = length === ".." ? Math.floor((window.end - window.at) / 8) : size(length, window, scope, path);
    return Array.from({ length: count }, byte).join("");
  }

  function readArray({ element, count }, window, scope, path, put) {
    const total = count === ".." || count === "while" ? Infinity : size(count, window, scope, path);
    const items = [];
    put(items);
    for (let i = 0; i < total; i++) {
      const from = window.at;
      if (count === "while" && Math.floor((window.end - from) / 8) <= 2) return;
      if (count === ".." && window.end - from < 8 && (from === window.end || !takesBits(element, window, scope)))
        return;
      read(element, window, scope, `${path}[${i}]`, (item) => items.push(item));
      if (window.at === from && count === "while") throw new Endless();
      if (window.at === from && count === "..") stop(path);
    }
  }

  function takesBits(type, window, scope) {
    const [copy, before] = [{ ...window }, [problems.length, leaves.length]];
    let fits = false;
    contained(() => (read(type, copy, scope, "", () => {}), (fits = true)));
    [problems.length, leaves.length] = before;
    return fits && copy.at > window.at;
  }

  function readWindow(inner, bits, window, scope, path, put, change) {
    const end = Math.min(window.end, window.at + bits);
    const cut = end < window.at + bits;
    if (cut) problems.push(path);
    const changed = change && window.bits.slice(window.at, end).map(change);
    const inside = changed
      ? { bits: changed, at: 0, base: 0, end: changed.length }
      : { bits: window.bits, at: window.at, base: window.at, end };
    contained(() => read(inner, inside, scope, path, put));
    window.at = end;
    if (cut) throw new Stop();
  }

  function readLeaf(type, window, scope, path) {
    if (type.kind === "flag") return unsigned(window, 1, path) === 1n;
    if (type.kind === "bytes") return readBytes(type, window, scope, path);
    if (type.kind === "uleb128") {
      for (let value = 0n, shift = 0n; ; shift += 7n) {
        const byte = unsigned(window, 8, path);
        value += (byte % 128n) << shift;
        if (byte < 128n) return value;
      }
    }
    const value = unsigned(window, type.width, path, type.suffix ? type.suffix === "le" : undefined);
    if (type.kind !== "register") return type.signed ? BigInt.asIntN(type.width, value) : value;
    return {
      top: value >> BigInt(type.width - 1) === 1n,
      part: BigInt.asIntN(type.high - type.low + 1, value >> BigInt(type.low)),
    };
  }

  function read(type, window, scope, path, put) {
    switch (type.kind) {
      case "struct": {
        const object = {};
        put(object);
        return readMembers(type.members, window, { ...scope }, path, object);
      }
      case "array":
        return readArray(type, window, scope, path, put);
      case "switch": {
        const subject = amount(type.subject, scope);
        const arm = type.arms.find((_, i) => i === subject || (type.open && i === type.arms.length - 1));
        return arm ? read(arm, window, scope, path, put) : stop(path);
      }
      case "window":
        return readWindow(
          type.inner,
          size(type.size, window, scope, path) * (type.inBits ? 5 : 8),
          window,
          scope,
          path,
          put,
        );
      case "inverted":
        return readWindow(
          type.inner,
          8 * size(type.amount, window, scope, path),
          window,
          scope,
          path,
          put,
          (bit) => 1 - bit,
        );
      case "pointer":
        return contained(() => {
          const at = 8 * size(type.amount, window, scope, path);
          if (at > window.bits.length) stop(path);
          read(type.inner, { bits: window.bits, at, base: 0, end: window.bits.length }, scope, path, put);
        });
      case "checked":
        return read(type.inner, window, scope, path, (value) => (put(value), value % 2n === 0n || problems.push(path)));
    }
    const bit = window.at;
    const value = readLeaf(type, window, scope, path);
    if (window.bits === file && type.kind !== "register") leaves.push({ path, bit, bits: window.at - bit });
    put(value);
  }

  function readMembers(members, window, scope, path, object) {
    for (const member of members) {
      const below = path ? `${path}.${member.name}` : member.name;
      if (member.kind === "if")
        readMembers(amount(member.condition, scope) > 1 ? member.then : member.otherwise, window, scope, path, object);
      else if (member.kind === "align")
        while ((window.at - window.base) % member.bits !== 0 && window.at < window.end) window.at++;
      else if (member.kind === "let") {
        const [left, right] = [amount(member.left, scope), amount(member.right, scope)];
        if (member.operator === "/" && right === 0) stop(below);
        object[member.name] = {
          "+": () => left + right,
          "/": () => Math.floor(left / right),
          "<<": () => BigInt(left) << BigInt(right),
        }[member.operator]();
      } else {
        read(member.type, window, scope, below, (value) => {
          if (!member.hidden) object[member.name] = value;
          if (member.type.kind === "small") scope[member.name] = Number(value);
        });
      }
    }
  }

  const value = {};
  contained(() => readMembers(layout.members, { bits: file, at: 0, base: 0, end: file.length }, {}, "", value));
  return { value, problems, leaves };
}
