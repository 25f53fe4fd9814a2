// The rows of a bench, each decoded by a layout, as a table.
import { bitsToBytes, type Bits } from "../analysis/bit-text";
import { memorySource } from "../bytes/byte-source";
import { showNode } from "../display/node-text";
import { newRoot, startDecoding } from "../engine/decoding";
import type { Node } from "../engine/nodes/node";
import { reportProblems } from "../engine/nodes/values";
import { formatPath } from "../engine/path";
import { Space } from "../engine/runtime/stream";
import type { Program } from "../language/program";
import { bitOrderOf } from "./places";

export interface TableRow {
  /** By column. Null where the row has no such field. */
  cells: (string | null)[];
  problems: { path: string; message: string }[];
}

export interface RowTable {
  /** Each with the length of its longest value, and whether its values differ. */
  columns: { path: string; width: number; varies: boolean }[];
  rows: TableRow[];
}

const MOST_COLUMNS = 256;
const MOST_PROBLEMS_IN_A_ROW = 8;

/** The root of one row. It has exactly the row's bits, so the zeros that fill its last byte are never read. */
export function decodeRow(program: Program, bits: Bits): Node {
  const open = (bytes: Uint8Array): Node => {
    const source = memorySource(bytes);
    return newRoot(startDecoding(program, source).machine, new Space({ bits: bits.length, read: source.read }));
  };
  const root = open(bitsToBytes(bits));
  const odd = bits.length % 8;
  if (odd === 0 || !bitOrderOf(root)) return root;
  // A layout that takes bits from the bottom of a byte must find them there.
  return open(bitsToBytes(bits.slice(0, -odd) + bits.slice(-odd).padStart(8, "0")));
}

export function tabulate(program: Program, rows: readonly Bits[]): RowTable {
  const indexes = new Map<string, number>();
  const decoded = new Map<Bits, TableRow>();
  for (const bits of new Set(rows)) {
    const row: TableRow = { cells: [], problems: [] };
    decoded.set(bits, row);
    if (!bits) continue;
    const root = decodeRow(program, bits);
    for (const leaf of leavesOf(root)) {
      const path = leaf.path || "value";
      const index = indexes.get(path) ?? indexes.size;
      if (index === MOST_COLUMNS) break;
      indexes.set(path, index);
      row.cells[index] = leaf.content ? showNode(leaf).text : null;
    }
    reportProblems(root, ({ steps, message }) => {
      if (row.problems.length < MOST_PROBLEMS_IN_A_ROW) row.problems.push({ path: formatPath(steps), message });
    });
  }
  const columns = Array.from(indexes, ([path, index]) => {
    const values = [...new Set([...decoded.values()].flatMap(({ cells }) => cells[index] ?? []))];
    return { path, width: values.reduce((most, { length }) => Math.max(most, length), 0), varies: values.length > 1 };
  });
  return { columns, rows: rows.flatMap((bits) => decoded.get(bits) ?? []) };
}

function* leavesOf(node: Node): Generator<Node> {
  if (node.member?.hidden) return;
  const yielded = node.yielded();
  if (node.isComputed || !(node.site || node.isRegister) || (yielded && !yielded.site)) return yield node;
  let count = 0;
  for (const child of yielded ? [yielded] : node.children()) {
    if (count++ === MOST_COLUMNS) break;
    yield* leavesOf(child);
  }
}
