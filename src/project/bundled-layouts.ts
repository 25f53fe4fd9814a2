import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { outlineLayout, type LayoutOutline } from "./layout-outline";

export const LAYOUT_EXTENSION = ".bitfmt";

export interface BundledLayout extends LayoutOutline {
  name: string;
  path: string;
}

/** This code runs from dist/ when built, and from src/project/ in tests. */
function folder(): string {
  const besideDist = join(__dirname, "..", "layouts");
  return existsSync(besideDist) ? besideDist : join(__dirname, "..", "..", "layouts");
}

export function bundledLayoutNames(): string[] {
  const files = existsSync(folder()) ? readdirSync(folder()) : [];
  return files
    .filter((file) => file.endsWith(LAYOUT_EXTENSION))
    .map((file) => file.slice(0, -LAYOUT_EXTENSION.length))
    .sort();
}

export function bundledLayoutPath(name: string): string | undefined {
  const known = bundledLayoutNames().find((bundled) => bundled === name.toLowerCase());
  return known && join(folder(), known + LAYOUT_EXTENSION);
}

let listed: BundledLayout[] | undefined;

export function listBundledLayouts(): BundledLayout[] {
  return (listed ??= bundledLayoutNames().map((name) => {
    const path = join(folder(), name + LAYOUT_EXTENSION);
    // A bundled layout says what it applies to in its first paragraph, so the rest need not be parsed.
    const [head] = readFileSync(path, "utf8").split(/\r?\n\r?\n(?!files |magic )/, 1);
    return { name, path, ...outlineLayout(head) };
  }));
}
