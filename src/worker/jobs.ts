// The thread for long work that needs no open file. It does one job, and is ended if a newer one replaces it.
import { parentPort, workerData } from "node:worker_threads";
import type { Bits } from "../analysis/bit-text";
import type { ChecksumReport } from "../analysis/checksum/report";
import { findChecksums } from "../analysis/checksum/search";
import { guessLayout } from "../analysis/guess";
import { readCapture } from "../bytes/text/capture";
import { checkBundle, type LayoutBundle } from "../project/layout-bundle";
import { tabulate, type RowTable } from "./bench-table";
import type { LayoutPlace } from "./protocol";

export type TableResult = RowTable | { error: string; place?: LayoutPlace };

export interface Jobs {
  readCapture: typeof readCapture;
  guessLayout: typeof guessLayout;
  findChecksums(rows: Bits[]): ChecksumReport;
  tabulate(layout: LayoutBundle, rows: Bits[]): TableResult;
}

const JOBS: Jobs = {
  readCapture,
  guessLayout,
  findChecksums,
  tabulate(layout, rows) {
    const { program, diagnostics } = checkBundle(layout);
    if (program) return tabulate(program, rows);
    const [{ message, source, line, column }] = diagnostics.filter(({ severity }) => severity === "error");
    return { error: message, place: { source, line, column } };
  },
};

const { job, args } = workerData as { job: keyof Jobs; args: unknown[] };
parentPort?.postMessage(Reflect.apply(JOBS[job], undefined, args));
