// The script of the threads that read an open file: its decoder, its searcher, and one for each export.
import { parentPort, workerData } from "node:worker_threads";
import { runExport, type ExportJob, type ExportMessage } from "./export";
import { serve } from "./serve";

const job: ExportJob | undefined = workerData?.export;
const post = (message: ExportMessage): void => parentPort?.postMessage(message);

if (job) post({ problems: runExport(job, (progress) => post({ progress })) });
else if (parentPort) serve(parentPort);
