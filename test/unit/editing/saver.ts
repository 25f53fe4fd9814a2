// A process that edits a file, backs the edit up and saves: `saver.ts FILE BACKUP [WHEN_TO_DIE]`.
import { writeBackup } from "../../../src/extension/editing/backup";
import { neverAsked, openCopy, shown, splice } from "./support";

async function main([file, backup, death]: string[]): Promise<void> {
  const { copy } = await openCopy(file, true);
  copy.apply(splice(1, 0, "new"));
  await writeBackup(backup, copy.backup);
  const dieIf = (moment: string): void => void (death === moment && process.kill(process.pid, "SIGKILL"));
  const options = { onProgress: () => dieIf("writing"), beforeReplacing: async () => dieIf("written") };
  await copy.save(neverAsked, options).catch((error: Error) => console.log(error.message));
  dieIf("saved");
  console.log((await shown(copy)).slice(0, 5));
}

process.on("SIGXFSZ", () => undefined);
void main(process.argv.slice(2));
