import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export const ownLayouts = ["layouts", "examples"].flatMap((name) => {
  const folder = join(__dirname, "../../..", name);
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".bitfmt"))
    .map((file) => ({ id: join(folder, file), text: readFileSync(join(folder, file), "utf8") }));
});
