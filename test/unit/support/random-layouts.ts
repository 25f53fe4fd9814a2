// Random layouts, as plain data that the reference reader walks and that `render` writes out as text.
import fc from "fast-check";

const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const width = weighted(
  [4, fc.constantFrom(8, 8, 16, 24, 32, 64)],
  [3, fc.integer({ min: 1, max: 17 })],
  [1, fc.integer({ min: 18, max: 130 })],
);
const smallWidth = fc.constantFrom(1, 2, 2, 3, 8);

/** `pick` chooses among the earlier small fields in scope; with none, `fallback` stands in. */
const amount = fc.record({
  pick: fc.option(fc.nat(9), { nil: undefined }),
  fallback: fc.nat(4),
  operator: fc.constantFrom("", "", "", "- 1", "* 2", "% 3"),
});

const integer = fc.record({
  kind: fc.constant("integer"),
  width,
  signed: fc.boolean(),
  suffix: fc.constantFrom("", "", "le", "be"),
});

export const { block: randomLayout } = fc.letrec((tie) => {
  const leaf = weighted(
    [5, integer],
    [5, fc.record({ kind: fc.constant("small"), width: smallWidth })],
    [1, fc.constant({ kind: "flag" })],
    [1, fc.constant({ kind: "uleb128" })],
    [
      1,
      fc.record({
        kind: fc.constant("register"),
        width: fc.constantFrom(8, 12, 16, 40),
        low: fc.nat(3),
        high: fc.integer({ min: 3, max: 7 }),
      }),
    ],
    [1, fc.record({ kind: fc.constant("bytes"), length: fc.oneof(amount, fc.constantFrom("..", "until", "prefix")) })],
  );
  const composite = fc.oneof(
    fc.record({ kind: fc.constant("struct"), members: tie("members") }),
    fc.record({
      kind: fc.constant("array"),
      element: tie("type"),
      count: fc.oneof(amount, amount, fc.constantFrom("..", "prefix", "while")),
    }),
    fc.record({
      kind: fc.constant("switch"),
      subject: amount,
      arms: fc.array(tie("type"), { minLength: 1, maxLength: 3 }),
      open: fc.boolean(),
    }),
    fc.record({ kind: fc.constant("window"), inner: tie("type"), size: amount, inBits: fc.boolean() }),
    fc.record({ kind: fc.constantFrom("pointer", "inverted"), inner: tie("type"), amount }),
    fc.record({ kind: fc.constant("checked"), inner: integer }),
  );
  const member = fc.oneof(
    { depthIdentifier: "layout", maxDepth: 6, withCrossShrink: true },
    {
      weight: 10,
      arbitrary: fc.record({
        kind: fc.constant("field"),
        type: tie("type"),
        hidden: fc.constantFrom(false, false, false, false, true),
      }),
    },
    {
      weight: 1,
      arbitrary: fc.record({
        kind: fc.constant("if"),
        condition: amount,
        then: tie("members"),
        otherwise: tie("members"),
      }),
    },
    {
      weight: 1,
      arbitrary: fc.record({
        kind: fc.constant("let"),
        left: amount,
        operator: fc.constantFrom("+", "/", "<<"),
        right: amount,
      }),
    },
    { weight: 1, arbitrary: fc.record({ kind: fc.constant("align"), bits: fc.constantFrom(4, 8, 32) }) },
  );
  return {
    type: fc.oneof({ depthIdentifier: "layout", maxDepth: 6, depthSize: "medium" }, leaf, composite),
    members: fc.array(member, { maxLength: 4 }),
    block: fc
      .record({
        little: fc.boolean(),
        bitorder: fc.constantFrom("", "", "msb", "lsb"),
        members: fc.array(member, { minLength: 1, maxLength: 6 }),
      })
      .map(resolveNames),
  };
});

/** Gives each member a name, and each amount the field that it names. */
function resolveNames(layout) {
  let next = 0;
  const value = ({ pick, fallback, operator }, scope) =>
    pick === undefined || scope.length === 0 ? { constant: fallback } : { field: scope[pick % scope.length], operator };
  const maybe = (extent, scope) => (typeof extent === "string" ? extent : value(extent, scope));
  const type = (node, scope) => {
    const copy = { ...node };
    for (const key of ["length", "count", "subject", "size", "amount"])
      if (key in copy) copy[key] = maybe(copy[key], scope);
    for (const key of ["element", "inner"]) if (key in copy) copy[key] = type(copy[key], scope);
    if (copy.arms) copy.arms = copy.arms.map((arm) => type(arm, scope));
    if (copy.members) copy.members = members(copy.members, scope);
    return copy;
  };
  const members = (nodes, outer) => {
    const scope = [...outer];
    return nodes.map((node) => {
      const name = `f${next++}`;
      if (node.kind === "if")
        return {
          ...node,
          condition: value(node.condition, scope),
          then: members(node.then, scope),
          otherwise: members(node.otherwise, scope),
        };
      if (node.kind === "let") {
        const right = value(node.right, scope);
        return {
          ...node,
          name,
          left: value(node.left, scope),
          right: right.field ? { ...right, operator: "" } : { constant: right.constant + 1 },
        };
      }
      if (node.kind !== "field") return node;
      const field = { ...node, name: node.hidden ? "_" : name, type: type(node.type, scope) };
      if (node.type.kind === "small" && !node.hidden) scope.push(name);
      return field;
    });
  };
  return { ...layout, members: members(layout.members, []) };
}

export function render({ little, bitorder, members }) {
  return `endian ${little ? "little" : "big"}\n${bitorder && `bitorder ${bitorder}\n`}${renderMembers(members)}`;
}

const renderAmount = ({ constant, field, operator }) => (field ? `(${field} ${operator})` : String(constant));

function renderMembers(members) {
  const line = (member) => {
    if (member.kind === "field") return `${member.name}: ${renderType(member.type)}`;
    if (member.kind === "let")
      return `let ${member.name} = ${renderAmount(member.left)} ${member.operator} ${renderAmount(member.right)}`;
    if (member.kind === "align") return `align ${member.bits} bits`;
    return `if ${renderAmount(member.condition)} > 1 {\n${renderMembers(member.then)}\n} else {\n${renderMembers(member.otherwise)}\n}`;
  };
  return members.map(line).join("\n");
}

function renderType(type) {
  const extents = { "..": "..", until: "until: 0", prefix: "u2", while: "while $remaining > 2" };
  const extent = (written) => extents[written] ?? renderAmount(written);
  switch (type.kind) {
    case "integer":
      return `${type.signed ? "i" : "u"}${type.width}${type.width % 8 === 0 ? type.suffix : ""}`;
    case "small":
      return `u${type.width}`;
    case "register":
      return `bits u${type.width} { top: ${type.width - 1}, part: ${type.high}..${type.low} as signed }`;
    case "bytes":
      return `bytes(${extent(type.length)})`;
    case "struct":
      return `{\n${renderMembers(type.members)}\n}`;
    case "array":
      return `(${renderType(type.element)})[${extent(type.count)}]`;
    case "switch":
      return `switch ${renderAmount(type.subject)} {\n${type.arms.map((arm, i) => `${type.open && i === type.arms.length - 1 ? "_" : i} => ${renderType(arm)}`).join("\n")}\n}`;
    case "window":
      return `(${renderType(type.inner)}) size(${renderAmount(type.size)}${type.inBits ? " * 5 bits" : ""})`;
    case "pointer":
      return `(${renderType(type.inner)}) at(${renderAmount(type.amount)})`;
    case "inverted":
      return `(${renderType(type.inner)}) size(${renderAmount(type.amount)}) via(invert)`;
    case "checked":
      return `${renderType(type.inner)} where it % 2 == 0`;
    default:
      return type.kind;
  }
}

/** Mostly small bytes, so that counts and sizes are often within the data. */
export const randomBytes = fc
  .array(fc.oneof(fc.nat(3), fc.nat(255)), { maxLength: 80, size: "max" })
  .map((bytes) => Uint8Array.from(bytes));
