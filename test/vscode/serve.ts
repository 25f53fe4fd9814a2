// Serves a folder in the browser VS Code, with the packaged extension installed, until it is interrupted.
import { randomBytes } from "node:crypto";
import { packagedExtension, startServer } from "./server";

async function serve(folder: string): Promise<void> {
  const password = randomBytes(12).toString("hex");
  const { authority } = await startServer({ vsix: [packagedExtension()], password });
  console.log(`
  Address:   http://${authority}/?${new URLSearchParams({ folder })}
  Password:  ${password}

  Open station-1.bin there. Ctrl+C stops the server.`);
}

void serve(process.argv[2]);
