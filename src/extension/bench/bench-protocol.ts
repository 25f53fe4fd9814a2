// What a bench's webview and the extension host say to each other. Text always has LF line ends.
import type { Bits } from "../../analysis/bit-text";
import type { ChecksumReport } from "../../analysis/checksum/report";
import type { TableResult } from "../../worker/jobs";
import type { LayoutPlace } from "../../worker/protocol";

/** A `layout` parameter is the bench's setting of that name. */
export interface BenchHostApi {
  /** Also the handshake. */
  text(): string;
  /** Gives the document's text if that is something else afterwards, as when the edit is refused. */
  setText(text: string): Promise<string | undefined>;
  /** Undefined if a newer search has replaced it. */
  findChecksums(rows: Bits[]): Promise<ChecksumReport | undefined>;
  /** With no `name`, the bench has no layout. With no `result`, a newer call has replaced this one. */
  tabulate(layout: string, rows: Bits[]): Promise<{ name?: string; result?: TableResult }>;
  /** These two give the new value of the setting, unless the user backs out. */
  selectLayout(): Promise<string | undefined>;
  createLayout(text: string): Promise<string | undefined>;
  openLayout(layout: string, place?: LayoutPlace): Promise<void>;
  openAsText(line: number): Promise<void>;
  copy(text: string, message: string): Promise<void>;
  tell(message: string): void;
}

/** Each is `bitfmt.` and its name in package.json. */
export const BENCH_COMMANDS = ["findChecksum", "convertToLayout", "copyShareLink"] as const;
export type BenchCommand = (typeof BENCH_COMMANDS)[number];

export interface BenchViewApi {
  /** By anything but this view. */
  textChanged(text: string): void;
  layoutChanged(): void;
  run(command: BenchCommand): void;
}
