// What a new view shows first. It goes in the page itself, as each question to the host costs a frame or more.
import { setTimeout as sleep } from "node:timers/promises";
import type { NodeId, RowPage } from "../worker/protocol";
import type { BinaryDocument } from "./binary-document";
import type { FirstScreen } from "./view-protocol";

const BYTES = 4096;
const ROWS = 100;
/** About as long as VS Code takes to make the frame that the page goes in. */
const PATIENCE_MS = 100;

export async function firstScreenOf(document: BinaryDocument): Promise<FirstScreen> {
  const { file } = document;
  const tree = await Promise.race([firstRows(document), sleep(PATIENCE_MS)]);
  const { status } = document;
  const [bytes, changes] = await Promise.all([file.read(0, BYTES), file.changes(0, BYTES)]);
  return { status, bytes: [...bytes], changes, tree: tree && tree.revision === status.treeRevision ? tree : undefined };
}

async function firstRows({ layout, decoder }: BinaryDocument): Promise<FirstScreen["tree"]> {
  if (layout.searching) await layout.firstSearch;
  const { revision } = decoder;
  const expanded = (await decoder.query("initiallyExpanded", [])) as NodeId[] | undefined;
  const page = expanded && ((await decoder.query("rows", [expanded, 0, ROWS])) as RowPage | undefined);
  return revision !== undefined && expanded && page ? { revision, expanded, count: ROWS, page } : undefined;
}
