// The package, installed outside the checkout as users install it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { folderWith } from "../unit/support/cli";

const project = join(__dirname, "../..");
// What `npm test` sets for its own scripts would point these installs back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/i.test(name),
  ),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function installAndUse(specifier) {
  const folder = folderWith({
    "package.json": "{}",
    "a.bin": Buffer.from([7]),
    "a.bitfmt": "id: u8",
    "a.ksy": "meta: { id: a }\nseq: [{ id: level, type: u1 }]",
    "typed.mts":
      'import { compile, Reader } from "bitfmt";\nconst id: number = compile<{ id: number }>("").decode(new Uint8Array()).value.id + new Reader(new Uint8Array()).uint(8);',
  });
  run(folder, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", specifier);
  const bitfmt = join(folder, "node_modules/.bin/bitfmt");
  assert.deepEqual(JSON.parse(run(folder, bitfmt, "decode", "a.bin", "--format", "json")), { id: 7 });
  assert.match(run(folder, bitfmt, "decode", join(project, "media/icon.png")), /IHDR/);
  assert.match(run(folder, bitfmt, "import", "a.ksy"), /level: u8/);
  const use = `console.log(compile('import "png" as png, id: u8').decode(Uint8Array.of(7)).value.id)`;
  assert.equal(run(folder, process.execPath, "-e", `const { compile } = require("bitfmt"); ${use}`), "7\n");
  assert.equal(
    run(folder, process.execPath, "--input-type=module", "-e", `import { compile } from "bitfmt"; ${use}`),
    "7\n",
  );
  return folder;
}

describe("the package", () => {
  it("installs from npm pack, with declarations that compile", () => {
    const packed = folderWith({});
    run(project, "npm", "pack", "--ignore-scripts", "--pack-destination", packed);
    const folder = installAndUse(join(packed, readdirSync(packed)[0]));
    run(
      folder,
      process.execPath,
      join(project, "node_modules/typescript/bin/tsc"),
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "typed.mts",
    );
  });

  it("installs from a git URL", () => {
    const repository = join(folderWith({}), "bitfmt");
    mkdirSync(repository);
    const files = run(project, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0");
    for (const file of files.filter((name) => name && existsSync(join(project, name))))
      cpSync(join(project, file), join(repository, file));
    run(repository, "git", "init", "-q");
    run(repository, "git", "add", ".");
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-qm", "Everything");
    installAndUse(`git+file://${repository}`);
  });

  it("makes an extension of under 1 MB", () => {
    const [vsix] = readdirSync(project).filter((name) => name.endsWith(".vsix"));
    assert.ok(statSync(join(project, vsix)).size < 1e6);
  });
});
