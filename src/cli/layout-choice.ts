// From what the command line says of a layout to a checked one.
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { ByteSource } from "../bytes/byte-source";
import type { CheckedLayout, LayoutSource } from "../language/check";
import { formatDiagnostic } from "../language/diagnostics";
import type { Program } from "../language/program";
import { closest, didYouMean } from "../language/suggest";
import { bundledLayoutNames, bundledLayoutPath } from "../project/bundled-layouts";
import { findLayout } from "../project/find-layout";
import { decodeLayoutText, refuseOversizedLayout } from "../project/layout-text";
import { checkLocalLayout, explainFileError, readLayoutFile } from "../project/local-layouts";
import { openInput } from "./input";
import { complain, UsageError } from "./terminal";

/** A path, the name of a bundled layout, or `-`. */
export function readLayout(name: string): LayoutSource {
  const isFile = name === "-" || (existsSync(name) && !statSync(name).isDirectory());
  const path = isFile ? name : (bundledLayoutPath(name) ?? name);
  if (!isFile && !existsSync(path) && /^[\w-]+$/.test(name)) {
    const hint = didYouMean(closest(name, bundledLayoutNames())) || " 'bitfmt layouts' lists the bundled ones.";
    throw new UsageError(`there is no layout '${name}'.${hint}`);
  }
  try {
    if (name !== "-") return { id: path, text: readLayoutFile(path) };
    const input = openInput(name);
    refuseOversizedLayout(input.size);
    return { id: "<stdin>", text: decodeLayoutText(input.read(0, input.size)) };
  } catch (error) {
    throw new UsageError(`cannot read ${path}: ${explainFileError(error)}`);
  }
}

/** The workspace is the nearest repository around the file, or else the current folder. */
function foldersAround(file: string): string[] {
  const folders = [dirname(resolve(file))];
  for (let folder = folders[0]; dirname(folder) !== folder;) folders.push((folder = dirname(folder)));
  const repository = folders.findIndex((folder) => existsSync(join(folder, ".git")));
  return folders.slice(0, 1 + Math.max(0, repository, folders.indexOf(process.cwd())));
}

export async function discoverLayout(file: string, data: ByteSource): Promise<LayoutSource> {
  const found = await findLayout({
    name: basename(file),
    folders: file === "-" ? [] : foldersAround(file),
    list: async (folder) => readdirSync(folder),
    join,
    read: async (path) => readLayoutFile(path),
    readData: async (offset, length) => (offset + length <= data.size ? data.read(offset, length) : new Uint8Array()),
  });
  if (!found) {
    const beside = file === "-" ? "" : `, or write ${basename(file).replace(/(?<=.)\.[^.]*$/, "")}.bitfmt beside it`;
    throw new UsageError(`found no layout for ${file === "-" ? "standard input" : file}. Name one with -l${beside}.`);
  }
  if ("bundled" in found) return readLayout(bundledLayoutPath(found.bundled) ?? found.bundled);
  const nearby = relative(process.cwd(), found.id);
  return readLayout(nearby.startsWith(`..${sep}`) ? found.id : nearby);
}

/** Each setting is NAME=VALUE. Warnings are left to `bitfmt check`. */
export function checkForUse(source: LayoutSource, settings: string[] = []): CheckedLayout & { program: Program } {
  const constants = new Map(
    settings.map((setting) => {
      const equals = setting.indexOf("=");
      if (equals < 1) throw new UsageError(`--set takes NAME=VALUE, not '${setting}'`);
      return [setting.slice(0, equals).trim(), setting.slice(equals + 1)];
    }),
  );
  const layout = checkLocalLayout(source, constants);
  const { program, diagnostics, constantNames } = layout;
  if (!program) {
    for (const diagnostic of diagnostics) if (diagnostic.severity === "error") complain(formatDiagnostic(diagnostic));
    throw new UsageError("");
  }
  const unknown = [...constants.keys()].find((name) => !constantNames.includes(name));
  if (unknown !== undefined)
    throw new UsageError(`${source.id} has no constant '${unknown}'.${didYouMean(closest(unknown, constantNames))}`);
  return { ...layout, program };
}
