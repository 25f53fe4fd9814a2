import { launch } from "../vscode/launcher";
import { prepareHostSuite } from "./prepare";

async function main(): Promise<void> {
  const { workspace, extensionPath, testsPath } = prepareHostSuite();
  const vscode = await launch({ development: true });
  try {
    process.exitCode = await vscode.runTests(workspace, extensionPath, testsPath);
  } finally {
    await vscode.close();
  }
}

void main();
