import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";

const project = join(__dirname, "../../..");
let built;

/** Bundled once, beside the layouts as dist/ is, since a start through tsx takes a second. */
export function cliPath() {
  if (!built) {
    built = join(project, "out", `cli-${process.pid}.js`);
    buildSync({
      entryPoints: [join(project, "src/cli/main.ts")],
      bundle: true,
      platform: "node",
      mainFields: ["module", "main"],
      outfile: built,
    });
    process.once("exit", () => rmSync(built, { force: true }));
  }
  return built;
}

export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "bitfmt-test-"));
  process.setMaxListeners(0).once("exit", () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

interface RunOptions {
  input?: string | Uint8Array;
  env?: Record<string, string>;
  nodeFlags?: string[];
}

export function bitfmt(cwd: string, args: string | string[], { input, env, nodeFlags = [] }: RunOptions = {}) {
  const words = typeof args === "string" ? args.split(" ") : args;
  const run = spawnSync(process.execPath, [...nodeFlags, cliPath(), ...words], {
    cwd,
    input,
    env: { PATH: process.env.PATH, ...env },
    maxBuffer: 2 ** 28,
  });
  return { status: run.status, bytes: run.stdout, out: run.stdout.toString(), err: run.stderr.toString() };
}
