import { html, render } from "lit";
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
  editor = new Editor(host, await host.call.status());
  render(html`<bitfmt-app .editor=${editor}></bitfmt-app>`, document.body);
}

void start();
