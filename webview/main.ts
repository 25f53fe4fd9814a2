import { html, render } from "lit";
import type { FirstScreen } from "../src/extension/view-protocol";
import "./components/app";
import { Editor } from "./model/editor";
import { Host } from "./model/host";

async function start(): Promise<void> {
  // Messages keep their order, so a status that comes before the handshake's answer is older than it.
  let editor: Editor | undefined = undefined;
  const host = new Host({
    statusChanged: (status) => editor?.setStatus(status),
    select: (target) => void editor?.selection.select(target),
    run: (command) => editor?.run(command),
  });
  const handshake = host.call.status();
  // A view that was hidden starts from the same page, whose first screen is old by then.
  const first: FirstScreen | undefined = host.vscode.getState()
    ? undefined
    : JSON.parse(document.getElementById("data")?.textContent ?? "");
  editor = new Editor(host, first?.status ?? (await handshake), first);
  render(html`<bitfmt-app .editor=${editor}></bitfmt-app>`, document.body);
  if (first) editor.setStatus(await handshake);
}

void start();
