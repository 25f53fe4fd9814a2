// Steps that the npm scripts share. They run before anything is installed, so they use only Node.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

export const root = path.join(import.meta.dirname, "..");

/** `npm` and `code` are batch files on Windows, which only a shell runs. */
function spawnTool(command, args, options) {
  const shell = process.platform === "win32" && command !== process.execPath;
  return spawnSync(command, shell ? args.map((each) => `"${each}"`) : args, { cwd: root, shell, ...options });
}

export const works = (command, args) => spawnTool(command, args, { stdio: "ignore" }).status === 0;

/** Ends this process if the command fails. */
export function run(command, args) {
  const { status, error } = spawnTool(command, args, { stdio: "inherit" });
  if (error) console.error(`${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export const node = (...args) => run(process.execPath, args);

/** Runs a command that an installed package provides. */
export function tool(packageName, command, ...args) {
  const folder = path.join(root, "node_modules", packageName);
  const { bin } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  node(path.join(folder, typeof bin === "string" ? bin : bin[command]), ...args);
}

export function installDependencies() {
  const installed = path.join(root, "node_modules/.package-lock.json");
  const lock = path.join(root, "package-lock.json");
  if (existsSync(installed) && statSync(installed).mtimeMs >= statSync(lock).mtimeMs) return;
  run("npm", ["install", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"]);
}

export const hasBrowserVsCode = process.platform === "linux" && process.arch === "x64";

/** The stamp is written last, so an install that was cut short is done again. */
export function installBrowserVsCode() {
  const folder = path.join(root, "test/vscode");
  const stamp = path.join(folder, "node_modules/.installed");
  const wanted = createHash("sha256")
    .update(readFileSync(path.join(folder, "package-lock.json")))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  console.log("Installing VS Code for the browser, once: about a minute and 800 MB.");
  run("sh", [path.join(folder, "install.sh")]);
  writeFileSync(stamp, wanted);
}

export function installChromium() {
  if (!process.env.CHROMIUM) run("sh", [path.join(root, "test/vscode/install-chromium.sh")]);
}

export const build = (...flags) => node("esbuild.mjs", ...flags);

export function buildForRelease() {
  build("--production");
  tool("typescript", "tsc", "-p", "scripts/tsconfig.types.json");
}

/** Leaves one .vsix in the root. */
export function packageExtension() {
  buildForRelease();
  for (const name of readdirSync(root)) if (name.endsWith(".vsix")) rmSync(path.join(root, name));
  const withoutRepository = ["--allow-missing-repository", "--no-rewrite-relative-links"];
  tool("@vscode/vsce", "vsce", "package", "--no-dependencies", ...withoutRepository);
}
