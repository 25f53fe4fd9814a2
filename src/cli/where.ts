// `bitfmt decode --where`.
import type { ByteSource } from "../bytes/byte-source";
import { writeRecords } from "../display/export";
import { writeSpans } from "../display/spans";
import { TreeWriter } from "../display/tree-text";
import { startDecoding } from "../engine/decoding";
import { Claims } from "../engine/nodes/claims";
import type { Node } from "../engine/nodes/node";
import { reportProblems } from "../engine/nodes/values";
import { RecordReader, sameNodeIn } from "../engine/records";
import type { Finding } from "../engine/runtime/machine";
import type { CheckedLayout } from "../language/check";
import { checkQuery } from "../language/check/query";
import { showProgress } from "./progress";
import { stdout, UsageError, wantsColor } from "./terminal";

interface Selection {
  layout: CheckedLayout;
  data: ByteSource;
  records: Node;
  where: string;
  format: string;
  all: boolean;
  onProblem(finding: Finding): void;
}

export function writeMatches({ layout, data, records, where, format, all, onProblem }: Selection): void {
  if (!records.array) return;
  const query = checkQuery(layout, records.array.type.element, { where });
  if ("message" in query) throw new UsageError(`--where, column ${query.column}: ${query.message}`);
  const { root, machine } = startDecoding(query.program, data);
  showProgress(machine);
  const array = sameNodeIn(root, records);
  const reader = new RecordReader(array, query);
  array.findings.forEach(onProblem);
  if (format === "json" || format === "jsonl" || format === "csv")
    return writeRecords(reader, format, stdout, onProblem);

  const visit = (): void => {
    const element = array.elementAtCursor(reader.cursor);
    if (!element) return;
    if (format === "spans") writeSpans(element, machine, stdout);
    else new TreeWriter(element, stdout, { color: wantsColor(), all, claims: new Claims() }).write();
    reportProblems(element, onProblem);
  };
  reader.forEach(visit, { onProblem });
}
