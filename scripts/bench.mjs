// node scripts/bench.mjs [PART...]. docs/performance.md lists the parts.
import { existsSync } from "node:fs";
import path from "node:path";
import * as tasks from "./tasks.mjs";

const chosen = process.argv.slice(2);
const engineParts = chosen.filter((part) => part !== "editor");
const wantsEditor = tasks.hasBrowserVsCode && (chosen.length === 0 || chosen.includes("editor"));

tasks.installDependencies();
if (!existsSync(path.join(tasks.root, "test/bench/node_modules"))) tasks.run("npm", ["ci", "--prefix", "test/bench"]);
if (wantsEditor) {
  tasks.installBrowserVsCode();
  tasks.installChromium();
  tasks.packageExtension();
} else tasks.build("--production");
if (chosen.length === 0 || engineParts.length > 0) tasks.node("test/bench/engine.mjs", ...engineParts);
if (wantsEditor) tasks.node("--require", "tsx/cjs", "test/bench/editor.ts");
