import * as vscode from "vscode";
import type { Settings } from "./view-protocol";

const MOST_BYTES_PER_ROW = 256;

/** VS Code hands over whatever is in the file, so a value that makes no sense counts as the default. */
export function readSettings(file: vscode.Uri): Settings {
  const section = vscode.workspace.getConfiguration("bitfmt", file);
  const count = (name: string): number | undefined => {
    const value = Number(section.get(name) ?? NaN);
    return Number.isInteger(value) && value >= 0 ? Math.min(value, MOST_BYTES_PER_ROW) : undefined;
  };
  const word = (name: string): string => String(section.get(name)).toLowerCase();
  return {
    bytesPerRow: count("bytesPerRow") || undefined,
    bytesPerGroup: count("bytesPerGroup") ?? 8,
    offsetBase: word("offsetBase") === "decimal" ? 10 : 16,
    textEncoding: word("textEncoding") === "auto" ? undefined : word("textEncoding"),
  };
}
