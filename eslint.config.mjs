import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** What each folder of src/ may import, besides itself. docs/architecture.md gives the reasons. */
const CORE = ["engine", "language", "bytes", "codecs"];
const LAYERS = {
  codecs: [],
  bytes: ["codecs"],
  language: ["codecs"],
  engine: ["language", "bytes", "codecs"],
  analysis: CORE,
  display: CORE,
  importers: ["language", "codecs"],
  project: ["language", "bytes", "codecs"],
  worker: ["analysis", "display", "project", ...CORE],
  library: ["importers", "project", ...CORE],
  cli: ["importers", "analysis", "display", "project", ...CORE],
  extension: ["importers", "worker", "analysis", "display", "project", ...CORE],
};
const USES_NODE = ["project", "library", "worker", "cli", "extension"];

const restrict = (patterns) => ({ "@typescript-eslint/no-restricted-imports": ["error", { patterns }] });
const noVscode = { regex: "^vscode$", message: "Only src/extension imports vscode." };
const noNode = { regex: "^node:", message: "The core also runs in a browser." };

function layerRules([layer, allowed]) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const patterns = [{ regex: `^(\\.\\./)+(${forbidden.join("|")})(/|$)`, message: "Imports point one way." }];
  if (layer !== "extension") patterns.push(noVscode);
  if (!USES_NODE.includes(layer)) patterns.push(noNode);
  return { files: [`src/${layer}/**`], rules: restrict(patterns) };
}

export default defineConfig(
  { ignores: ["dist", "out", "**/node_modules", ".vscode-test"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["src/**", "webview/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  Object.entries(LAYERS).map(layerRules),
  { files: ["src/bytes/file-source.ts"], rules: restrict([noVscode]) },
  {
    files: ["webview/**"],
    rules: restrict([
      noVscode,
      noNode,
      {
        regex: "/src/(engine|language|project|worker|cli|extension)/",
        allowTypeImports: true,
        message: "The webview imports only types and pure helpers from src.",
      },
    ]),
  },
);
