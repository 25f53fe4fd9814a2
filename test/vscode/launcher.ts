// Opens the browser VS Code in headless Chromium.
import { execFileSync } from "node:child_process";
import { chromium, type Page } from "playwright-core";
import { startServer, type ServerOptions } from "./server";

// Only this package has Playwright, so the tests take its types from here.
export type { FrameLocator, Locator, Page } from "playwright-core";

const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
];

/** Workbench chatter that arrives on the same channel as mocha's output. */
const NOISE =
  /^(Resolv|Creating a socket|Ignoring fetching|Updating additional|Timed out waiting for authentication|\[(reconnection|Service Worker|AccountPolicy|AgentHost))/;

export interface WindowOptions {
  viewport?: { width: number; height: number };
  deviceScaleFactor?: number;
}

export interface VsCode {
  home: string;
  open(folder: string, options?: WindowOptions): Promise<Page>;
  /** Like `runTests` of @vscode/test-electron, and gives the exit code. Needs `development`. */
  runTests(folder: string, extensionPath: string, testsPath: string): Promise<number>;
  close(): Promise<void>;
}

export async function launch(options: ServerOptions): Promise<VsCode> {
  const { authority, home, stop } = await startServer(options);
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: CHROMIUM_FLAGS });
  const address = (folder: string, payload: string[][] = []): string =>
    `http://${authority}/?${new URLSearchParams({ folder, payload: JSON.stringify(payload) })}`;

  return {
    home,
    async open(folder, windowOptions) {
      const page = await browser.newPage({ viewport: { width: 1400, height: 800 }, ...windowOptions });
      await page.goto(address(folder));
      await waitForExtensions(page);
      return page;
    },
    async runTests(folder, extensionPath, testsPath) {
      const remote = (path: string): string => `vscode-remote://${authority}${encodeURI(path)}`;
      const payload = [
        ["extensionDevelopmentPath", remote(extensionPath)],
        ["extensionTestsPath", remote(testsPath)],
      ];
      const page = await browser.newPage();
      // These two are VS Code's own hooks for automation.
      await page.exposeFunction("codeAutomationLog", (_level: string, args: unknown[]) => {
        if (!NOISE.test(String(args[0]))) console.log(...args);
      });
      return new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error("The tests in the extension host did not end.")), 180_000).unref();
        page
          .exposeFunction("codeAutomationExit", resolve)
          .then(() => page.goto(address(folder, payload)))
          .catch(reject);
      });
    },
    async close() {
      await browser.close();
      stop();
    },
  };
}

/** The Explorer shows before extensions are registered, and a .bin opened in that gap lands in the text editor. */
export async function waitForExtensions(page: Page): Promise<void> {
  const loaded = "performance.getEntriesByName('code/didLoadExtensions').length > 0";
  await page.waitForFunction(loaded, null, { polling: 100, timeout: 60_000 });
  // VS Code defers some of that work to idle time, and idle callbacks run in order.
  await page.evaluate("new Promise((done) => requestIdleCallback(() => done()))");
}
