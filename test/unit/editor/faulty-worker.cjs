// A worker that fails on request: a `field` query names the way.
const { parentPort } = process.getBuiltinModule("node:worker_threads");

parentPort.on("message", ({ id, method, args }) => {
  if (method === "load") parentPort.postMessage({ survey: { revision: args[0], done: true } });
  if (args[0] === "hang") for (;;);
  if (args[0] === "throw") throw new Error("broken");
  if (args[0] === "exit") process.exit(0);
  parentPort.postMessage({ id, result: "answer" });
});
