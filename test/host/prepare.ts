import { buildSync } from "esbuild";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/** Bundles the suite for the extension host, and makes it an empty workspace that is removed on exit. */
export function prepareHostSuite(): { extensionPath: string; testsPath: string; workspace: string } {
  const extensionPath = path.join(__dirname, "../..");
  const testsPath = path.join(extensionPath, "out/host/index.js");
  buildSync({
    entryPoints: [path.join(__dirname, "index.ts")],
    outfile: testsPath,
    bundle: true,
    platform: "node",
    packages: "external",
    sourcemap: "inline",
  });
  const workspace = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bitfmt-host-")));
  process.once("exit", () => fs.rmSync(workspace, { recursive: true, force: true }));
  return { extensionPath, testsPath, workspace };
}
