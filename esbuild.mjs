// Bundles everything into dist/. Flags: --watch, and --production for minified output with no source maps.
import * as esbuild from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { basename, resolve } from "node:path";
import { thirdPartyNotices } from "./scripts/third-party-notices.mjs";

const watch = process.argv.includes("--watch");
const production = process.argv.includes("--production");

const common = {
  absWorkingDir: import.meta.dirname,
  bundle: true,
  minify: production,
  metafile: true,
  sourcemap: !production,
  logLevel: watch ? "info" : "warning",
};
/** Each is a file of its own, which is read only when it is used. `importer` holds the error class that all must share. */
const IMPORTERS = ["kaitai", "c", "copybook", "josc", "importer"];
const importersApart = {
  name: "importers apart",
  setup: (build) =>
    build.onResolve({ filter: new RegExp(`/(${IMPORTERS.join("|")})$`) }, ({ path, resolveDir, kind }) => {
      const name = basename(path);
      const isImporter = resolve(resolveDir, path) === resolve(import.meta.dirname, "src/importers", name);
      return isImporter && kind !== "entry-point" ? { path: `./import-${name}.js`, external: true } : undefined;
    }),
};

// Some packages' CommonJS builds load their parts in ways that cannot be bundled.
const node = {
  ...common,
  mainFields: ["module", "main"],
  platform: "node",
  format: "cjs",
  target: "node20",
  supported: { "dynamic-import": false },
  plugins: [importersApart],
  outdir: "dist",
};

const browser = { ...common, outdir: "dist/webview", format: "iife", target: "chrome130" };

const executable = {
  name: "executable",
  setup: (build) =>
    build.onEnd(({ errors }) => {
      if (errors.length === 0) chmodSync(new URL("dist/cli.js", import.meta.url), 0o755);
    }),
};

const builds = [
  { ...node, entryPoints: { extension: "src/extension/main.ts" }, external: ["vscode"] },
  { ...node, entryPoints: { worker: "src/worker/main.ts", jobs: "src/worker/jobs.ts" } },
  // Programs see the names of the library's classes, and its stack traces.
  {
    ...node,
    entryPoints: { index: "src/index.ts" },
    minify: false,
    minifySyntax: production,
    minifyWhitespace: production,
  },
  {
    ...node,
    entryPoints: IMPORTERS.map((name) => ({ in: `./src/importers/${name}`, out: `import-${name}` })),
    keepNames: true,
  },
  { ...node, entryPoints: { "cli-main": "src/cli/main.ts" } },
  { ...node, entryPoints: { cli: "src/cli/start.ts" }, banner: { js: "#!/usr/bin/env node" }, plugins: [executable] },
  {
    ...browser,
    entryPoints: ["ts", "css"].flatMap((kind) => [
      { in: `webview/main.${kind}`, out: "main" },
      { in: `webview/bench/main.${kind}`, out: "bench" },
    ]),
    loader: { ".ttf": "file" },
    assetNames: "[name]",
  },
  { ...browser, entryPoints: ["webview/chart/chart.ts"], globalName: "bitfmtChart" },
];

// V8 would take a cache for any source of the same length.
rmSync(new URL("dist/cli-main.cache", import.meta.url), { force: true });

if (watch) {
  for (const options of builds) await (await esbuild.context(options)).watch();
} else {
  if (production) rmSync(new URL("dist", import.meta.url), { recursive: true, force: true });
  const results = await Promise.allSettled(builds.map((options) => esbuild.build(options)));
  if (results.some(({ status }) => status === "rejected")) process.exit(1); // esbuild has said why.
  execFileSync(process.execPath, ["scripts/write-code-cache.cjs", "decode", "media/icon.png"], {
    cwd: import.meta.dirname,
  });
  const metafiles = results.map(({ value }) => value.metafile);
  writeFileSync(new URL("dist/THIRD-PARTY.txt", import.meta.url), thirdPartyNotices(import.meta.dirname, metafiles));
}
