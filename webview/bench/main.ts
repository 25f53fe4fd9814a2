import { createBirpc } from "birpc";
import { html, render } from "lit";
import type { BenchHostApi, BenchViewApi } from "../../src/extension/bench/bench-protocol";
import "./app";
import { Bench } from "./bench";

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

async function start(): Promise<void> {
  const vscode = acquireVsCodeApi();
  // Text that comes before the handshake's answer is older than it. A command waits for the bench.
  let bench: Bench | undefined = undefined;
  const host = createBirpc<BenchHostApi, BenchViewApi>(
    {
      textChanged: (text) => bench?.receive(text),
      layoutChanged: () => bench?.tools.refreshTable(),
      run: (command) => void ready.then(() => bench?.tools[command]()),
    },
    {
      post: (message) => vscode.postMessage(message),
      on: (listener) => window.addEventListener("message", ({ data }) => listener(data)),
      timeout: -1,
    },
  );
  const ready: Promise<void> = host.text().then((text) => void (bench = new Bench(host, vscode, text)));
  await ready;
  render(html`<bench-app .bench=${bench}></bench-app>`, document.body);
}

void start();
