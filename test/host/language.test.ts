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
    const edit = await eventually(async () => {
      const actions = await vscode.commands.executeCommand<vscode.CodeAction[]>(command, document.uri, range);
      assert.ok(actions[0]?.edit);
      return actions[0].edit;
    });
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

describe("the language service, in the extension host", () => {
  const LIBRARY = "//! Shared parts\nstruct Header { ttl: u8 }\n";
  const MAIN =
    'import "./lib.bitfmt" as lib\n\nstruct Frame {\n  /// Counts bytes.\n  length: u8\n  head:lib.Header\n  data: bytes(length)\n}\n';
  let uri: (name: string) => vscode.Uri;
  let document: vscode.TextDocument;

  /** Of the main layout, at the end of the first occurrence of some text. */
  const ask = <Result>(provider: string, after?: string, ...more: unknown[]): Thenable<Result> => {
    const position = after === undefined ? [] : [document.positionAt(document.getText().indexOf(after) + after.length)];
    return vscode.commands.executeCommand<Result>(`vscode.${provider}`, document.uri, ...position, ...more);
  };
  const place = ({ uri, range }: vscode.Location): string => `${uri.path.split("/").pop()}:${range.start.line + 1}`;

  before(async () => {
    uri = await folderWith({
      "main.bitfmt": MAIN,
      "lib.bitfmt": LIBRARY,
      "closed/user.bitfmt": '\ufeffimport "../lib.bitfmt" as shared\r\nh: shared.Header\r\n',
      "image.bitfmt": 'import "png" as png\nchunk: png.Chunk\n',
    });
    ({ document } = await vscode.window.showTextDocument(uri("main.bitfmt")));
    await eventually(async () => assert.ok(await ask("executeDocumentSymbolProvider")));
  });
  after(closeEditors);

  it("completes names, and the paths of imports", async () => {
    const complete = async (after: string): Promise<vscode.CompletionItem[]> =>
      (await ask<vscode.CompletionList>("executeCompletionItemProvider", after)).items;
    const [first] = await complete("bytes(");
    assert.deepEqual([first.label, (first.documentation as vscode.MarkdownString).value], ["length", "Counts bytes."]);
    const paths = (await complete('import "')).map(({ label }) => label);
    for (const path of ["./lib.bitfmt", "./closed/user.bitfmt", "png"]) assert.ok(paths.includes(path), path);
  });

  it("helps with arguments", async () => {
    const { signatures, activeParameter } = await ask<vscode.SignatureHelp>("executeSignatureHelpProvider", "bytes(");
    assert.match(signatures[0].label, /^bytes\(length/);
    assert.equal(activeParameter, 0);
  });

  it("describes a field on hover", async () => {
    const hovers = await ask<vscode.Hover[]>("executeHoverProvider", "bytes(len");
    const text = hovers.flatMap(({ contents }) => contents.map((part) => (part as vscode.MarkdownString).value)).join();
    assert.match(text, /length: u8[^]*Counts bytes[^]*1 byte/);
  });

  it("finds a definition, and references in files that are not open", async () => {
    assert.deepEqual((await ask<vscode.Location[]>("executeDefinitionProvider", "lib.Hea")).map(place), [
      "lib.bitfmt:2",
    ]);
    const references = await ask<vscode.Location[]>("executeReferenceProvider", "lib.Hea");
    assert.deepEqual(references.map(place).sort(), ["lib.bitfmt:2", "main.bitfmt:6", "user.bitfmt:2"]);
    assert.equal((await ask<vscode.DocumentHighlight[]>("executeDocumentHighlights", "bytes(len")).length, 2);
  });

  it("outlines, folds and colours", async () => {
    const [, frame] = await ask<vscode.DocumentSymbol[]>("executeDocumentSymbolProvider");
    assert.deepEqual([frame.name, ...frame.children.map(({ name }) => name)], ["Frame", "length", "head", "data"]);
    const folds = await ask<vscode.FoldingRange[]>("executeFoldingRangeProvider");
    assert.deepEqual(
      folds.map(({ start, end }) => [start, end]),
      [[2, 6]],
    );
    const { tokenTypes } = await ask<vscode.SemanticTokensLegend>("provideDocumentSemanticTokensLegend");
    const { data } = await ask<vscode.SemanticTokens>("provideDocumentSemanticTokens");
    const types = [...data].filter((_, i) => i % 5 === 3).map((type) => tokenTypes[type]);
    assert.equal(types.join(" "), "namespace struct property property namespace struct property property");
  });

  it("formats", async () => {
    const edit = new vscode.WorkspaceEdit();
    edit.set(document.uri, await ask<vscode.TextEdit[]>("executeFormatDocumentProvider", undefined, { tabSize: 4 }));
    await vscode.workspace.applyEdit(edit);
    assert.match(document.getText(), /length: u8\n {2}head: {3}lib.Header\n {2}data: {3}bytes/);
  });

  it("renames across the workspace", async () => {
    await vscode.workspace.applyEdit(
      await ask<vscode.WorkspaceEdit>("executeDocumentRenameProvider", "lib.Hea", "Top"),
    );
    const textOf = async (name: string): Promise<string> =>
      (await vscode.workspace.openTextDocument(uri(name))).getText();
    assert.match(await textOf("main.bitfmt"), /lib\.Top\n/);
    assert.equal(await textOf("lib.bitfmt"), LIBRARY.replace("Header", "Top"));
    assert.match(await textOf("closed/user.bitfmt"), /\r\nh: shared\.Top\r\n$/);
  });

  it("leads into a bundled layout, and refuses to rename there", async () => {
    const at = [uri("image.bitfmt"), new vscode.Position(1, 13)];
    const [found] = await vscode.commands.executeCommand<vscode.Location[]>("vscode.executeDefinitionProvider", ...at);
    assert.equal((await vscode.workspace.openTextDocument(found.uri)).getText(found.range), "Chunk");
    await assert.rejects(async () => vscode.commands.executeCommand("vscode.prepareRename", ...at), /bundled layout/);
  });
});
