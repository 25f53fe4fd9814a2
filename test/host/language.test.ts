import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../eventually";
import { closeEditors, folderWith } from "./workspace";

const diagnosticsOf = (uri: vscode.Uri, count: number): Promise<vscode.Diagnostic[]> =>
  eventually(() => {
    const diagnostics = vscode.languages.getDiagnostics(uri);
    assert.equal(diagnostics.length, count, JSON.stringify(diagnostics));
    return diagnostics;
  });

describe("a layout, in the extension host", () => {
  afterEach(closeEditors);

  it("gets one message for one typo, on its exact range, with a fix that clears it", async () => {
    const uri = await folderWith({ "a.bitfmt": "struct Frame { id: u8 }\n/* 😀 */ first: Frme\nlast: u8\n" });
    const { document } = await vscode.window.showTextDocument(uri("a.bitfmt"));
    const [{ range, message, severity }] = await diagnosticsOf(document.uri, 1);
    assert.equal(document.getText(range), "Frme");
    assert.equal(severity, vscode.DiagnosticSeverity.Error);
    assert.match(message, /did you mean .?Frame/i);

    const command = "vscode.executeCodeActionProvider";
    const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(command, document.uri, range);
    const edit = actions.find((action) => action.edit)?.edit;
    assert.ok(edit);
    await vscode.workspace.applyEdit(edit);
    assert.equal(document.lineAt(1).text, "/* 😀 */ first: Frame");
    await diagnosticsOf(document.uri, 0);
  });

  it("is warned when byte order matters and is not stated", async () => {
    const uri = await folderWith({ "a.bitfmt": "id: u16\n" });
    await vscode.window.showTextDocument(uri("a.bitfmt"));
    const [{ severity }] = await diagnosticsOf(uri("a.bitfmt"), 1);
    assert.equal(severity, vscode.DiagnosticSeverity.Warning);
  });

  it("is checked again when a missing import appears", async () => {
    const uri = await folderWith({ "a.bitfmt": 'import "./net.bitfmt" as net\nid: u8\n' });
    await vscode.window.showTextDocument(uri("a.bitfmt"));
    await diagnosticsOf(uri("a.bitfmt"), 1);
    await vscode.workspace.fs.writeFile(uri("net.bitfmt"), Buffer.from("struct Header { id: u8 }\n"));
    await diagnosticsOf(uri("a.bitfmt"), 0);
  });
});
