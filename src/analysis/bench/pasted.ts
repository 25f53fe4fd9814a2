import type { SettingChanges } from "./bits-file";
import { readRtl433 } from "./rtl433";
import { readShareLink } from "./share-link";

export interface Pasted {
  codes: string[];
  settings: SettingChanges;
}

/** What another tool's text holds for a bench. Undefined for any other text, such as plain code lines. */
export function readPasted(text: string): Pasted | undefined {
  const link = readShareLink(text);
  if (link) return link;
  const codes = readRtl433(text);
  return codes && { codes, settings: {} };
}
