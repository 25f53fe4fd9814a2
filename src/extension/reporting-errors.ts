import * as vscode from "vscode";
import { messageOf } from "./errors";

/** Runs something that the user asked for, and tells them if it fails. */
export async function reportingErrors(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    void vscode.window.showErrorMessage(messageOf(error));
  }
}
