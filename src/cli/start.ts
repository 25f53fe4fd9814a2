// dist/cli.js. Parsing and compiling the command would take longer than most runs of it, so the build leaves V8's
// compiled form beside it. Another version of V8 refuses that, and compiles the source as usual.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Script } from "node:vm";

const [filename, cache] = ["cli-main.js", "cli-main.cache"].map((name) => join(__dirname, name));
const source = `(function (require, __dirname) {${readFileSync(filename, "utf8")}\n})`;

export const script = new Script(source, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
script.runInThisContext()(require, __dirname);
