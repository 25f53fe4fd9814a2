import { writeShareLink } from "../../src/analysis/bench/share-link";
import { formatToLayout } from "../../src/analysis/bench/to-layout";
import type { Bits } from "../../src/analysis/bit-text";
import type { ChecksumReport } from "../../src/analysis/checksum/report";
import type { RowTable, TableRow } from "../../src/worker/bench-table";
import type { LayoutPlace } from "../../src/worker/protocol";
import { Latest } from "../model/context";
import { SerialTask } from "../pure/serial-task";
import type { Bench } from "./bench";

export interface Table {
  /** Absent if the bench has no layout. */
  name?: string;
  error?: { error: string; place?: LayoutPlace };
  /** The last that could be decoded. */
  columns: RowTable["columns"];
  rows: Map<Bits, TableRow>;
}

/** What a bench does besides showing its rows. */
export class Tools {
  /** With no report, the search is under way. `rows` are those that were searched. */
  checksums?: { rows: Bits[]; report?: ChecksumReport };
  /** Absent until the first answer. */
  table?: Table;
  private readonly search = new Latest();
  private readonly tabulate = new SerialTask(() => this.fetchTable());

  constructor(private readonly bench: Bench) {}

  async findChecksum(): Promise<void> {
    const isWanted = this.search.begin();
    const rows = this.bench.sheet.bits;
    this.checksums = { rows };
    this.bench.changed();
    const report = await this.bench.host.findChecksums(rows);
    if (!isWanted()) return;
    this.checksums = report ? { rows, report } : undefined;
    this.bench.changed();
  }

  closeChecksums(): void {
    this.search.begin();
    this.checksums = undefined;
    this.bench.changed();
  }

  async convertToLayout(): Promise<void> {
    const { host, sheet } = this.bench;
    const lengths = sheet.bits.map(({ length }) => length);
    const text = formatToLayout(sheet.settings.format, lengths, sheet.settings["zero-fill"]);
    if (text) this.useLayout(await host.createLayout(text));
    else await host.tell("The format has no field to convert. Write one, such as ID:8h.");
  }

  async selectLayout(): Promise<void> {
    this.useLayout(await this.bench.host.selectLayout());
  }

  async copyShareLink(): Promise<void> {
    const { codes, settings } = this.bench.sheet.file;
    const { link, omitted } = writeShareLink(
      codes.map(({ text }) => text),
      settings,
    );
    const caveat = omitted.length > 0 ? ` A link cannot hold ${omitted.join(", or ")}.` : "";
    await this.bench.host.copy(link, `Copied a BitBench link.${caveat}`);
  }

  refreshTable(): void {
    if (this.bench.view.mode === "table") this.tabulate.request();
  }

  private useLayout(layout: string | null | undefined): void {
    if (typeof layout !== "string") return;
    this.bench.change({ layout });
    this.bench.show({ mode: "table" });
  }

  private async fetchTable(): Promise<void> {
    const { bits, settings } = this.bench.sheet;
    const { name, result } = await this.bench.host.tabulate(settings.layout, bits);
    const kept = this.table && this.table.name === name ? this.table : { name, columns: [], rows: new Map() };
    if (!result) this.table = kept;
    else if ("error" in result) this.table = { ...kept, error: result };
    else this.table = { name, columns: result.columns, rows: new Map(bits.map((row, i) => [row, result.rows[i]])) };
    this.bench.changed();
  }
}
