import assert from "node:assert/strict";
import { findLayout } from "../../../src/project/find-layout";
import { decodeLayoutText } from "../../../src/project/layout-text";
import { compile } from "../../../src";
import { hex } from "../support/decode";

const PNG = hex("89504e470d0a1a0a");

async function find(name, files, data = hex("00")) {
  const found = await findLayout({
    name,
    folders: ["top/sub", "top"],
    list: async (folder) =>
      Object.keys(files)
        .filter((path) => path.replace(/\/[^/]*$/, "") === folder)
        .map((path) => path.slice(folder.length + 1)),
    join: (folder, file) => `${folder}/${file}`,
    read: async (id) => files[id],
    readData: async (offset, length) => data.subarray(offset, offset + length),
  });
  return found && (found.id ?? found.bundled);
}

describe("finding a layout", () => {
  it("goes through the rules in order", async () => {
    const files = {
      "top/sub/a.bitfmt": "x: u8",
      "top/sub/A.PNG.bitfmt": "x: u8",
      "top/sub/near.bitfmt": 'files "?.png"\nx: u8',
      "top/far.bitfmt": 'files "sub/a.*"\nx: u8',
    };
    for (const expected of Object.keys(files)) {
      assert.equal(await find("a.png", files, PNG), expected);
      delete files[expected];
    }
    const only = { "top/sub/only.bitfmt": "x: u8" };
    assert.equal(await find("a.PNG", only, PNG), "png");
    assert.equal(await find("a.bin", only, PNG), "top/sub/only.bitfmt");
    assert.equal(await find("a.bin", {}, PNG), "png");
  });

  it("passes over what does not apply", async () => {
    assert.equal(await find("a.png", {}), undefined);
    assert.equal(await find("a.bin", { "top/sub/other.bitfmt": 'files "*.cap"\nx: u8' }), undefined);
    assert.equal(await find("a.bin", { "top/sub/one.bitfmt": "x: u8", "top/sub/two.bitfmt": "x: u8" }), undefined);
    assert.equal(await find("a.bin", { "top/only.bitfmt": "x: u8" }), undefined);
  });
});

describe("a layout as people save it", () => {
  const text = '/// é\r\nendian big\r\nt: u8 @unit("°C")\r\n';
  const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
  for (const [name, bytes] of Object.entries({
    "a BOM": Buffer.from(`\ufeff${text}`),
    "UTF-16LE": utf16,
    "UTF-16BE": Buffer.from(utf16).swap16(),
    "UTF-16 with no BOM": utf16.subarray(2),
  })) {
    it(`reads with ${name}`, () => {
      assert.equal(decodeLayoutText(bytes), text);
      assert.deepEqual(compile(decodeLayoutText(bytes)).decode(hex("07")).value, { t: 7 });
    });
  }

  it("is refused, by line, in a legacy code page", () => {
    assert.throws(() => decodeLayoutText(Buffer.from(`a: u8\n${text}`, "latin1")), /line 2 is not valid UTF-8/);
  });
});
