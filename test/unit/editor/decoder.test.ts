import assert from "node:assert/strict";
import path from "node:path";
import { Decoder } from "../../../src/extension/decoder";
import { startThread } from "../../../src/extension/spare-thread";

describe("the decoder's supervisor", () => {
  let decoder: Decoder;
  const load = (): void => decoder.load({ bytes: new Uint8Array() }, { entry: "", sources: {} });

  beforeEach(() => {
    decoder = new Decoder({
      startThread: () => startThread(path.join(__dirname, "faulty-worker.cjs")),
      onChange() {},
      tickMs: 250,
    });
    load();
  });
  afterEach(() => decoder.unload());

  const ways = { hang: /stopped responding/, throw: /crashed \(broken\)/, exit: /ended unexpectedly/ };
  for (const [way, message] of Object.entries(ways)) {
    it(`restarts a worker that is made to ${way}, and says so`, async () => {
      assert.equal(await decoder.query("field", [way]), undefined);
      assert.match(decoder.fault?.message ?? "", message);
      assert.equal(decoder.fault?.restarted, true);
      assert.equal(await decoder.query("field", ["fine"]), "answer");
    });
  }

  it("gives up on a second failure, until there is something new to load", async () => {
    await decoder.query("field", ["throw"]);
    await decoder.query("field", ["throw"]);
    assert.equal(decoder.fault?.restarted, false);
    assert.equal(decoder.revision, undefined);
    assert.equal(await decoder.query("field", ["fine"]), undefined);

    load();
    assert.equal(decoder.fault, undefined);
    assert.equal(await decoder.query("field", ["fine"]), "answer");
  });
});
