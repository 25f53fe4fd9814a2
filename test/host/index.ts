// VS Code calls `run` inside the extension host.
import Mocha from "mocha";

export async function run(): Promise<void> {
  const mocha = new Mocha({ timeout: 30_000, slow: 5000 });
  // Defines `describe` and `it`, as mocha would before loading a file. The suites are in this bundle instead.
  mocha.suite.emit("pre-require", globalThis, "host", mocha);
  await import("./editor.test");
  await import("./language.test");
  await import("./storage.test");

  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} tests failed in the extension host.`);
}
