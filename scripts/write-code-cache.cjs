// Runs the built command on the arguments given, and keeps what V8 compiled for it. See src/cli/start.ts.
const { writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { script } = require("../dist/cli.js");

process.once("exit", () => writeFileSync(join(__dirname, "../dist/cli-main.cache"), script.createCachedData()));
