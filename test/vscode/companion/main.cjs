const vscode = require("vscode");

const { fs } = vscode.workspace;
const onDisk = (uri) => vscode.Uri.file(uri.path);

/** Shows the disk under another scheme, so that an extension can reach it only through `workspace.fs`. */
const mirror = {
  onDidChangeFile: new vscode.EventEmitter().event,
  watch: () => new vscode.Disposable(() => {}),
  stat: (uri) => fs.stat(onDisk(uri)),
  readDirectory: (uri) => fs.readDirectory(onDisk(uri)),
  readFile: (uri) => fs.readFile(onDisk(uri)),
  writeFile: (uri, content) => fs.writeFile(onDisk(uri), content),
  createDirectory: (uri) => fs.createDirectory(onDisk(uri)),
  delete: (uri, options) => fs.delete(onDisk(uri), options),
  rename: (from, to, options) => fs.rename(onDisk(from), onDisk(to), options),
};

const emptyEditor = {
  openCustomDocument: (uri) => ({ uri, dispose() {} }),
  resolveCustomEditor(_, { webview }) {
    webview.options = { enableScripts: true };
    webview.html = '<p id="ready">Ready</p>';
  },
};

async function openVirtually() {
  const { activeTab } = vscode.window.tabGroups.activeTabGroup;
  await vscode.window.tabGroups.close(activeTab);
  await vscode.commands.executeCommand("vscode.open", activeTab.input.uri.with({ scheme: "mirror" }));
  const { uri } = vscode.window.tabGroups.activeTabGroup.activeTab.input;
  vscode.window.setStatusBarMessage(`Opened as ${uri.scheme}:`, 20_000);
}

exports.activate = ({ subscriptions }) => {
  subscriptions.push(
    vscode.workspace.registerFileSystemProvider("mirror", mirror, { isCaseSensitive: true }),
    vscode.window.registerCustomEditorProvider("companion.empty", emptyEditor),
    vscode.commands.registerCommand("companion.openVirtually", openVirtually),
  );
};
