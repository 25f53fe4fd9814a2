// node scripts/test.mjs [SUITE [mocha flags]]. With no suite, it runs all that this machine can.
import * as tasks from "./tasks.mjs";

const [chosen, ...flags] = process.argv.slice(2);
const mocha = (...args) => tasks.tool("mocha", "mocha", ...args, ...flags);
const mochaOn = (...args) =>
  mocha("--no-config", "--require", "tsx/cjs", "--timeout", "180000", "--slow", "20000", ...args);
const typescript = (...args) => tasks.node("--require", "tsx/cjs", ...args);

const suites = {
  unit: () => mocha(),
  grammar: () => mochaOn("test/grammar/*.test.ts"),
  install: () => mochaOn("test/install/*.test.ts"),
  host: () => typescript("test/host/launch-browser.ts"),
  // VS Code's own timing can fail a test now and then. A try that fails is printed, and leaves its screenshot.
  ui: () => mochaOn("test/ui/*.test.ts", "--retries", "2"),
  desktop: () => typescript("test/host/launch-desktop.ts"),
};
const inBrowser = ["host", "ui"];

if (chosen && !(chosen in suites)) {
  console.error(`There is no suite "${chosen}". The suites are ${Object.keys(suites).join(", ")}.`);
  process.exit(2);
}
const names = chosen ? [chosen] : ["unit", "grammar", "install", ...(tasks.hasBrowserVsCode ? inBrowser : ["desktop"])];

tasks.installDependencies();
if (names.some((name) => inBrowser.includes(name))) {
  tasks.installBrowserVsCode();
  tasks.installChromium();
}
if (names.includes("ui") || names.includes("install")) tasks.packageExtension();
else tasks.build();
for (const name of names) suites[name]();
