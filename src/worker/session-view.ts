import type { ByteSource } from "../bytes/byte-source";
import type { LayoutBundle } from "../project/layout-bundle";
import type { NodeTree } from "./node-tree";
import type { ProblemList } from "./problems";
import type { Progressive } from "./protocol";

/** What a session shares with the groups of questions that are answered beside it. */
export interface SessionView {
  readonly source: ByteSource;
  readonly layout: LayoutBundle;
  readonly tree: NodeTree;
  readonly problems: ProblemList;
  /** Gives `work` some milliseconds for what is slow. The answer is `pending` if they did not suffice. */
  answer<T extends object>(work: () => T, budgetMs?: number): T & Progressive;
}
