import assert from "node:assert/strict";
import { setImmediate as nextTurn } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { wholeFile } from "../../../src/bytes/pieces";
import { buildImage } from "../../../src/bytes/text/image";
import { Session } from "../../../src/worker/session";
import { WorkAhead } from "../../../src/worker/work-ahead";
import { bundle } from "../editing/support";
import { ask, survey } from "./support";

describe("the worker", () => {
  it("goes on with long work in turn, until it is done, no longer asked for, or the data changes", () => {
    let [time, done] = [0, []];
    const ahead = new WorkAhead(
      ({ method }) => (done.push(method), { pending: method !== "filter" }),
      () => time,
    );
    const note = (method) => ahead.note({ id: 0, method, args: [] }, { pending: true });
    const steps = () => ((done = []), [1, 2, 3].forEach(() => ahead.step()), done);
    ["plot", "filter", "rows"].forEach(note);
    assert.deepEqual(steps(), ["plot", "filter", "plot"]);
    time = 60_000;
    assert.deepEqual(steps(), []);
    ["plot", "load"].forEach(note);
    assert.deepEqual(steps(), []);
  });

  it("lets go of the sessions before, however often the file grows", async () => {
    const [bytes, machines] = [Buffer.alloc(200_000), []];
    let session, grewFrom;
    for (let size = 190_000; size < 200_000; grewFrom = size, size += 1000) {
      const data = { pieces: wholeFile(bytes.subarray(0, size), size), grewFrom };
      session = new Session(data, bundle("rows: { n: u8, _: bytes(n + 99) }[..]"), session);
      survey(session);
      ask(session, "plot", { array: "rows", where: "", onlyProblems: false }, { y: "n" });
      machines.push(new WeakRef(session.tree.machine));
    }
    await nextTurn();
    setFlagsFromString("--expose-gc");
    runInNewContext("gc")();
    assert.ok(machines.filter((machine) => machine.deref()).length < machines.length / 2);
    assert.equal(machines.at(-1).deref(), session.tree.machine);
  });

  it("leaves a capture's holes out of what is covered", () => {
    const pieces = [0, 0x1000].map((address) => ({ address, bytes: new Uint8Array(4), line: 1 }));
    const coverage = (layout) => survey(new Session({ image: buildImage("", pieces, []) }, bundle(layout))).coverage;
    assert.deepEqual([coverage("a: bytes(4)"), coverage("a: bytes(4), b: bytes(2) at(0x1000)")], [0.5, 0.75]);
  });
});
