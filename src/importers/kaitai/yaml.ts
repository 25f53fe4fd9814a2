// YAML as plain nodes that know their place. Scalars stay text, since Kaitai reads most of them as expressions.
import { isAlias, isMap, isScalar, isSeq, visit, type Node } from "yaml";
import { printable } from "../../codecs/text";
import { closest, didYouMean } from "../../language/suggest";
import { refuse } from "../importer";
import { offsetOf, parseLeniently } from "./lenient-yaml";

export interface Place {
  line: number;
  /** As in an ImportError. */
  file?: string;
}

export type Yaml = Place & ({ text: string; isPlain: boolean } | { items: Yaml[] } | { entries: Entries });
export type Entries = Map<string, { key: Yaml; value: Yaml }>;

export function refuseAt({ line, file }: Place, message: string): never {
  return refuse(line, message, file);
}

/** For a message. */
export const quoted = (text: string): string => `'${printable(text.length > 60 ? `${text.slice(0, 59)}…` : text)}'`;

const MAX_NODES = 500_000;
const MAX_DEPTH = 100;

export function parseYaml(source: string, file?: string): Yaml {
  const { document, lineAt, error } = parseLeniently(source.replace(/\r\n?/g, "\n"));
  const placeAt = (offset: number): Place => ({ line: lineAt(offset), file });
  if (error)
    refuseAt(placeAt(offsetOf(error, document)), `This is not valid YAML: ${printable(error.message.slice(0, 200))}.`);

  const anchors = new Map<string, Node>();
  const targets = new Map<unknown, Node | undefined>();
  visit(document, {
    Node(_, node) {
      if (isAlias(node)) targets.set(node, anchors.get(node.source));
      else if (node.anchor) anchors.set(node.anchor, node);
    },
  });

  let count = 0;
  const convert = (node: unknown, around: Place, depth: number): Yaml => {
    const { range } = Object(node) as Partial<Node>;
    const place = range ? placeAt(range[0]) : around;
    if (++count > MAX_NODES || depth > MAX_DEPTH) refuseAt(place, "This is nested too deeply, or expands too far.");
    const inner = (child: unknown, at = place): Yaml => convert(child, at, depth + 1);
    if (isAlias(node))
      return inner(targets.get(node) ?? refuseAt(place, `No anchor ${quoted(node.source)} comes before this.`));
    if (isSeq(node)) return { ...place, items: node.items.map((item) => inner(item)) };
    if (isScalar(node)) return { ...place, text: String(node.value ?? ""), isPlain: node.type === "PLAIN" };
    if (!isMap(node)) return { ...place, text: "", isPlain: true };
    const pairs = node.items.map((pair) => {
      const key = inner(pair.key);
      return { key, value: inner(pair.value, key) };
    });
    return { ...place, entries: gather(pairs) };
  };
  return convert(document.contents, { line: 1, file }, 0);
}

/** `<<` merges other maps in, under the keys that this one lacks. */
function gather(pairs: { key: Yaml; value: Yaml }[]): Entries {
  const entries: Entries = new Map();
  const merged: Yaml[] = [];
  for (const pair of pairs) {
    const name = flowText(pair.key);
    const earlier = entries.get(name);
    if (earlier) refuseAt(pair.key, `${quoted(name)} is already given, on line ${earlier.key.line}.`);
    if (name === "<<") merged.push(...listOf(pair.value));
    else entries.set(name, pair);
  }
  for (const [name, pair] of merged.flatMap((other) => [...entriesOf(other)]))
    if (!entries.has(name)) entries.set(name, pair);
  return entries;
}

const isEmpty = (node: Yaml): boolean => "text" in node && node.isPlain && /^(~|null|)$/.test(node.text);

export function textOf(node: Yaml): string {
  return "text" in node ? node.text : refuseAt(node, "Expected a single value here, not a list or a map.");
}

/** An array literal that lacks its quotes is a list to YAML. */
export function flowText(node: Yaml): string {
  if (!("items" in node)) return textOf(node);
  const item = (inner: Yaml): string =>
    "text" in inner && !inner.isPlain ? JSON.stringify(inner.text) : flowText(inner);
  return `[${node.items.map(item).join(", ")}]`;
}

/** A single value stands for a list of one. */
export function listOf(node: Yaml | undefined): Yaml[] {
  return !node || isEmpty(node) ? [] : "items" in node ? node.items : [node];
}

export function entriesOf(node: Yaml | undefined): Entries {
  if (!node || isEmpty(node)) return new Map();
  return "entries" in node ? node.entries : refuseAt(node, "Expected keys with values here, as in 'key: value'.");
}

/** A key that starts with a dash belongs to some other tool. Any other that is not known is refused. */
export function keysOf<Key extends string>(
  node: Yaml,
  known: readonly Key[],
  what: string,
): Partial<Record<Key, Yaml>> {
  const found: Partial<Record<Key, Yaml>> = {};
  for (const [name, { key, value }] of entriesOf(node)) {
    const match = known.find((candidate) => candidate === name);
    if (match) found[match] = value;
    else if (!name.startsWith("-"))
      refuseAt(key, `${quoted(name)} is not a key of ${what}.${didYouMean(closest(name, known))}`);
  }
  return found;
}

/** YAML 1.1, which Kaitai reads, has more words for these than true and false. */
export function booleanIn(text: string): boolean | undefined {
  return /^(true|yes|on)$/i.test(text) || (/^(false|no|off)$/i.test(text) ? false : undefined);
}

export function booleanOf(node: Yaml | undefined, otherwise: boolean): boolean {
  return node ? (booleanIn(textOf(node)) ?? refuseAt(node, "Expected true or false.")) : otherwise;
}

/** As in YAML 1.1, a leading zero means octal. */
export function integerIn(text: string): bigint | undefined {
  const [, sign, digits] = /^([+-]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)$/i.exec(text.replace(/(?<!^)_/g, "")) ?? [];
  if (digits === undefined || digits.length > 200) return undefined;
  const magnitude = BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
  return sign === "-" ? -magnitude : magnitude;
}
