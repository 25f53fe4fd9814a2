import { readFile, rename, stat } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname } from "node:path";
import * as vscode from "vscode";
import type { ExportJob, ExportMessage } from "../../worker/export";
import { followLinks } from "../editing/replace-file";
import { removeQuietly, temporaryPath } from "../editing/temporary-files";
import { messageOf } from "../errors";
import { startThread } from "../spare-thread";
import { nameOf } from "../uris";

/** `workspace.fs` takes a file only whole. */
const WHOLE_LIMIT_MIB = 256;

/** Gives how many problems the data has; undefined if it was cancelled. What was there stays until all is written. */
export async function writeExport(
  script: string,
  job: Omit<ExportJob, "path">,
  destination: vscode.Uri,
): Promise<number | undefined> {
  const name = nameOf(destination);
  const target = destination.scheme === "file" ? await followLinks(destination.fsPath) : undefined;
  const path = await temporaryPath(target ? dirname(target) : tmpdir());
  const options = { location: vscode.ProgressLocation.Notification, title: `Exporting ${name}`, cancellable: true };
  try {
    const problems = await vscode.window.withProgress(options, (progress, token) =>
      run(script, { ...job, path }, progress, token),
    );
    if (problems === undefined) return undefined;
    if (target) await rename(path, target);
    else if ((await stat(path)).size > WHOLE_LIMIT_MIB * 2 ** 20)
      throw new Error(`over ${WHOLE_LIMIT_MIB} MiB can be written only to a disk`);
    else await vscode.workspace.fs.writeFile(destination, await readFile(path));
    return problems;
  } catch (cause) {
    // Node writes "EACCES: permission denied, open '…'".
    const reason = messageOf(cause).replace(/^E[A-Z]+: ([^,]+), .*/s, "$1.");
    throw new Error(`Cannot export ${name}: ${reason.replaceAll(path, name)}`, { cause });
  } finally {
    await removeQuietly(path);
  }
}

function run(
  script: string,
  job: ExportJob,
  progress: vscode.Progress<{ increment: number }>,
  token: vscode.CancellationToken,
): Promise<number | undefined> {
  const worker = startThread(script, { export: job });
  token.onCancellationRequested(() => worker.terminate());
  let reported = 0;
  let problems: number | undefined;
  worker.on("message", (message: ExportMessage) => {
    if ("problems" in message) return void ({ problems } = message);
    progress.report({ increment: 100 * Math.max(0, message.progress - reported) });
    reported = Math.max(reported, message.progress);
  });
  return new Promise((resolve, reject) => worker.once("error", reject).once("exit", () => resolve(problems)));
}
