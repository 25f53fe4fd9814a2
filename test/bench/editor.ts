// Times the packaged extension in the browser VS Code, and prints a Markdown table in milliseconds.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { EditorPage } from "../ui/editor-page";
import { launch } from "../vscode/launcher";
import { packagedCompanion, packagedExtension } from "../vscode/server";

const ROUNDS = 9;
const LAYOUT =
  "endian little\nstruct Record { length: u8, time: u32, payload: bytes(length + 58) }\nrecords: Record[..]\n";
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const rows = [];

async function repeat(measure) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure(round));
  return median(times);
}

/** Looks on each frame, in the page and in every frame within it. Gives the time at which it was first seen. */
function seenAt(page, selector, text = "") {
  return page.evaluate(`new Promise((done) => {
    const has = (root) => [...root.querySelectorAll(${JSON.stringify(selector)})].some((found) => found.textContent.includes(${JSON.stringify(text)}))
      || [...root.querySelectorAll("iframe")].some((frame) => frame.contentDocument && has(frame.contentDocument));
    (function look() { has(document) ? done(Date.now()) : requestAnimationFrame(look); })();
  })`);
}

/** From the last key or click that the page or a frame of it got, to when all of these are seen. */
async function timeUntil(page, act, ...signs) {
  for (const frame of page.frames()) {
    await frame
      .evaluate(
        `for (const type of ["keydown", "pointerdown"]) addEventListener(type, () => { top.actedAt = Date.now(); }, true)`,
      )
      .catch(() => {});
  }
  const seen = signs.map(([selector, text]) => seenAt(page, selector, text));
  await act();
  const times = await Promise.all(seen);
  const actedAt = await page.evaluate("top.actedAt");
  return times.map((time) => time - actedAt);
}

async function scriptPerFrame(page, pane) {
  const profiler = await page.context().newCDPSession(page);
  await profiler.send("Profiler.enable");
  await profiler.send("Profiler.start");
  const frames = 240;
  await pane.evaluate(async (element, count) => {
    for (let frame = 0; frame < count; frame++) {
      element.dispatchEvent(new WheelEvent("wheel", { deltaY: 3, deltaMode: 1, bubbles: true }));
      await new Promise(requestAnimationFrame);
    }
  }, frames);
  const { profile } = await profiler.send("Profiler.stop");
  const idle = new Set(
    profile.nodes.filter(({ callFrame }) => /^\((idle|program)\)$/.test(callFrame.functionName)).map(({ id }) => id),
  );
  return profile.samples.reduce((sum, id, i) => sum + (idle.has(id) ? 0 : profile.timeDeltas[i] / 1000), 0) / frames;
}

async function main() {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "bitfmt-bench-")));
  const sizes = { "nothing.empty": 0, "small.bin": 2 ** 20, "medium.bin": 2 ** 30, "large.bin": 5 * 2 ** 30 };
  for (const [name, size] of Object.entries(sizes)) {
    fs.writeFileSync(path.join(folder, name), "");
    fs.truncateSync(path.join(folder, name), size - (size % 63));
  }
  fs.writeFileSync(path.join(folder, "records.bitfmt"), LAYOUT);
  const vscode = await launch({
    vsix: [packagedExtension(), packagedCompanion()],
    settings: { "editor.quickSuggestions": { other: "off" } },
  });
  const page = await vscode.open(folder);
  const click = (name) => () => page.getByRole("treeitem", { name, exact: true }).click();
  const close = async () => {
    await page.locator(".tab.active").click({ button: "middle" });
    await page.locator("iframe.webview").waitFor({ state: "detached" });
  };

  const opens = {};
  for (let round = 0; round <= ROUNDS; round++) {
    for (const name of ["nothing.empty", "small.bin", "large.bin"]) {
      const signs = name.endsWith(".bin")
        ? [
            ["[role=gridcell]", "00"],
            ["[role=treeitem] .name", "payload"],
          ]
        : [["#ready"]];
      const times = await timeUntil(page, click(name), ...signs);
      // The first round activates the extensions.
      if (round > 0) (opens[name] ??= []).push(times);
      await close();
      // Nobody opens files faster than this, and what the last one left to do is over by then.
      await page.waitForTimeout(1500);
    }
  }
  const opened = (name, sign) => median(opens[name].map((times) => times[sign]));
  rows.push(["Open an empty custom editor", opened("nothing.empty", 0)]);
  for (const [name, size] of [
    ["small.bin", "1 MiB"],
    ["large.bin", "5 GiB"],
  ]) {
    rows.push(
      [`Open ${size}, to its first bytes`, opened(name, 0)],
      [`Open ${size}, to its first fields`, opened(name, 1)],
    );
  }

  await click("medium.bin")();
  const editor = new EditorPage(page);
  await editor.header.getByText("No problems").waitFor({ state: "attached", timeout: 60_000 });
  rows.push(["Scroll the grid: script a frame", await scriptPerFrame(page, editor.grid)]);
  rows.push(["Scroll the tree: script a frame", await scriptPerFrame(page, editor.tree)]);
  const [clicks, hovers] = [[], []];
  for (let round = 1; round <= ROUNDS; round++) {
    const record = 1_700_003 * round;
    await editor.scrollToByte(63 * record + 1);
    const field = `records[${record}].time`;
    clicks.push(...(await timeUntil(page, () => editor.cell(63 * record + 1).click(), ["footer", field])));
    await page.mouse.move(0, 0);
    await editor.tooltip.waitFor({ state: "hidden" });
    hovers.push(...(await timeUntil(page, () => editor.press("Space"), ["[role=tooltip]", field])));
    await editor.press("Escape");
  }
  rows.push(
    ["A click on a byte to its field, anywhere in 1 GiB", median(clicks)],
    ["Space to the hover, there", median(hovers)],
  );

  await editor.button("Open the layout to the side").click();
  await page.locator(".monaco-editor .view-lines").click();
  await editor.tree.dispatchEvent("wheel", { deltaY: -1e9, deltaMode: 1 });
  await page.keyboard.press("Control+Home");
  await page.keyboard.insertText("let probe = 1\n");
  await editor.press("ArrowLeft");
  await editor.tree.dispatchEvent("wheel", { deltaY: -1e9, deltaMode: 1 });
  await editor.expectValue("probe", "1");
  const keystroke = await repeat(async (round) => {
    await page.waitForTimeout(500);
    await editor.tree.dispatchEvent("wheel", { deltaY: -1e9, deltaMode: 1 });
    return (await timeUntil(page, () => editor.press("7"), ["[role=treeitem] .value", `1${"7".repeat(round + 1)}`]))[0];
  });
  rows.push(["A keystroke in the layout to the updated tree, on 1 GiB", keystroke]);

  await page.keyboard.press("Control+End");
  await editor.tree.dispatchEvent("wheel", { deltaY: 1e9, deltaMode: 1 });
  await editor.header.getByText("No problems").waitFor({ state: "attached", timeout: 60_000 });
  await editor.tree.dispatchEvent("wheel", { deltaY: 1e9, deltaMode: 1 });
  await page.keyboard.insertText("let last = 2");
  const atEnd = await repeat(async (round) => {
    await page.waitForTimeout(500);
    await editor.tree.dispatchEvent("wheel", { deltaY: 1e9, deltaMode: 1 });
    await page.waitForTimeout(200);
    return (await timeUntil(page, () => editor.press("7"), ["[role=treeitem] .value", `2${"7".repeat(round + 1)}`]))[0];
  });
  rows.push(["The same, with the tree at the end of the file", atEnd]);

  await vscode.close();
  fs.rmSync(folder, { recursive: true });
  console.log(
    `\n### In the editor\n\n| Job | Time |\n| --- | --- |\n${rows.map(([job, ms]) => `| ${job} | ${ms.toFixed(ms < 10 ? 1 : 0)} |`).join("\n")}`,
  );
}

void main();
