import { readNode } from "../../../src/engine/nodes/values";
import { formatDiagnostic } from "../../../src/language/diagnostics";
import { checkLocalLayout } from "../../../src/project/local-layouts";
import { decodeRow } from "../../../src/worker/bench-table";

/** A row's value under a layout, and the messages of its problems. */
export function readRow(layout: string | undefined, bits: string): { value: unknown; problems: string[] } {
  const { program, diagnostics } = checkLocalLayout({ id: "row.bitfmt", text: layout ?? "" });
  if (!program) throw new Error(`${diagnostics.map(formatDiagnostic).join("\n")}\nin\n${layout}`);
  const root = decodeRow(program, bits);
  const problems: string[] = [];
  const value = root.site && readNode(root, root.site.machine, ({ message }) => problems.push(message));
  return { value, problems };
}
