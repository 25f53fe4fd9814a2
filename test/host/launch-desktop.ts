import { runTests } from "@vscode/test-electron";
import { prepareHostSuite } from "./prepare";

const { workspace, extensionPath, testsPath } = prepareHostSuite();

void runTests({
  extensionDevelopmentPath: extensionPath,
  extensionTestsPath: testsPath,
  launchArgs: [workspace, "--disable-extensions"],
});
