// Opens examples/ with the extension loaded: in the user's own VS Code, or with --browser or none, in the browser one.
import path from "node:path";
import * as tasks from "./tasks.mjs";

const examples = path.join(tasks.root, "examples");

tasks.installDependencies();
if (!process.argv.includes("--browser") && tasks.works("code", ["--version"])) {
  tasks.build();
  tasks.run("code", [`--extensionDevelopmentPath=${tasks.root}`, examples, path.join(examples, "station-1.bin")]);
} else if (tasks.hasBrowserVsCode) {
  tasks.installBrowserVsCode();
  tasks.packageExtension();
  tasks.node("--require", "tsx/cjs", "test/vscode/serve.ts", examples);
} else {
  console.error("VS Code's `code` command is not on the PATH. Add it, or open this folder in VS Code and press F5.");
  process.exitCode = 1;
}
