// Kaitai's byte order, bit order and encoding hold for the types declared within a type; a layout's for those it reads.
import { findEncoding, UTF8, type TextEncoding } from "../../codecs/text";
import type { Attribute, DataType, Defaults, Order, TypeSpec } from "./spec";
import type { Uses } from "./uses";
import { quoted, refuseAt, type Place } from "./yaml";

/** Names that Kaitai's target languages know, and the Encoding Standard does not. */
const OTHER_NAMES = new Map(
  Object.entries({ cp932: "shift_jis", cp936: "gbk", cp949: "euc-kr", cp950: "big5", macroman: "macintosh" }),
);

export function encodingNamed(name: string, place: Place): TextEncoding {
  const simple = name.toLowerCase().replace(/[-_ ]/g, "");
  const found = findEncoding(name) ?? findEncoding(OTHER_NAMES.get(simple) ?? simple.replace(/^windows(?=125)/, "cp"));
  const hint = /^utf(16|32)$/.test(simple) ? ` Say its byte order: '${name}LE' or '${name}BE'.` : "";
  return found ?? refuseAt(place, `There is no encoding ${quoted(name)}.${hint}`);
}

export function encodingOf(attribute: Attribute): TextEncoding {
  const { encoding } = attribute;
  return encoding
    ? encodingNamed(encoding.name, encoding)
    : refuseAt(attribute, "Text needs an 'encoding', here or in 'meta'.");
}

export function commonest<Item>(items: Item[]): Item | undefined {
  const counts = new Map<Item, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

export class Settings {
  /** What the top of the layout states. */
  readonly endian?: Order;
  readonly bitOrder?: Order;
  readonly encoding: string;
  /** Each struct then states the bit order of its own fields. */
  readonly mixesBitOrders: boolean;
  /** The byte order that holds in each struct, where that is known. */
  private readonly held = new Map<TypeSpec, Defaults["endian"]>();

  constructor(private readonly uses: Uses) {
    const types = [...uses.types];
    const attributes = types.flatMap(({ seq, instances }) => [...seq, ...instances]);
    const read = attributes.flatMap((attribute) => attribute.cases.map(({ type }) => ({ attribute, type })));
    const texts = read.filter(({ type }) => type.kind === "text").map(({ attribute }) => encodingOf(attribute).name);
    this.encoding = commonest(texts) ?? UTF8.name;

    const endians = [...new Set(types.flatMap(({ endian }) => endian ?? []))];
    const only = endians.length === 1 && typeof endians[0] === "string" ? endians[0] : undefined;
    const [{ endian: main }] = types;
    this.endian = only ?? (uses.root && typeof main === "string" ? main : undefined);
    for (const type of types) this.held.set(type, only ?? type.endian);
    // An order that the data chooses reaches a type only through the one that chooses it.
    for (const pending = [...types]; pending.length > 0;) {
      const type = pending.pop() ?? types[0];
      const held = this.held.get(type);
      if (typeof held !== "object" || held.owner === type || !this.isReadUnderAnother(type)) continue;
      this.held.set(type, undefined);
      pending.push(...[...type.seq, ...type.instances].flatMap((attribute) => uses.targetsOf(attribute)));
    }

    const bitOrders = [...new Set(read.flatMap(({ type }) => (type.kind === "bits" ? type.order : [])))];
    this.mixesBitOrders = bitOrders.length > 1;
    this.bitOrder = bitOrders.length === 1 && bitOrders[0] !== only ? bitOrders[0] : undefined;
  }

  private isReadUnderAnother(type: TypeSpec): boolean {
    return this.uses.readersOf(type).some(({ owner }) => this.held.get(owner) !== this.held.get(type));
  }

  /** What a struct has to state for itself. */
  endianOf(type: TypeSpec): Defaults["endian"] {
    const held = this.held.get(type);
    if (typeof held === "object") return held.owner === type ? held : undefined;
    if (type === this.uses.root) return undefined;
    // One that nothing here reads may be read by another layout.
    const isUnread = this.uses.readersOf(type).length === 0;
    return (isUnread ? held !== this.endian : this.isReadUnderAnother(type)) ? held : undefined;
  }

  /** `u16`, or `u16le` where the struct's order is another. */
  numberName(data: DataType & { width: number }, attribute: Attribute): string {
    const held = this.held.get(attribute.owner);
    const name = `${"letter" in data ? data.letter : "u"}${data.width}`;
    const order = "order" in data ? data.order : undefined;
    if (data.width % 8 !== 0 || data.width === 8) return name;
    if (!order && !held)
      refuseAt(
        attribute,
        "The data chooses this byte order, but its type is also read from outside the one that says how.",
      );
    return order && order !== held ? name + order : name;
  }
}
