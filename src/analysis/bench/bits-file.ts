// A .bits file: `name = value` settings, `#` comments and code lines. An edit touches only the lines that it is about.
import { printable } from "../../codecs/text";
import { splitLines } from "../../codecs/text-file";
import { closest, didYouMean } from "../../language/suggest";
import {
  DEFAULT_SETTINGS,
  readSetting,
  SETTING_NAMES,
  SettingError,
  type SettingName,
  type Settings,
} from "./settings";

/** Lines and columns count from 1. */
export interface LineProblem {
  line: number;
  column: number;
  message: string;
}

export interface SourceLine {
  line: number;
  text: string;
}

export interface BitsFile {
  settings: Settings;
  /** Each setting as it is written, even where that is no good. */
  written: Partial<Record<SettingName, string>>;
  codes: SourceLine[];
  /** Those of the settings. */
  problems: (LineProblem & { setting?: SettingName })[];
}

const SETTING = /^\s*([a-z][\w-]*)\s*=\s*/i;
const isRemark = (line: string): boolean => /^\s*(#|$)/.test(line);
const nameIn = (line: string): string | undefined =>
  line.includes("=") ? SETTING.exec(line)?.[1].toLowerCase().replaceAll("_", "-") : undefined;

export function parseBitsFile(text: string): BitsFile {
  const file: BitsFile = { settings: { ...DEFAULT_SETTINGS }, written: {}, codes: [], problems: [] };
  for (const [index, line] of splitLines(text).entries()) {
    if (nameIn(line)) takeSetting(file, line, index + 1);
    else if (!isRemark(line)) file.codes.push({ line: index + 1, text: line });
  }
  return file;
}

function takeSetting({ settings, written, problems }: BitsFile, text: string, line: number): void {
  const spelled = nameIn(text) ?? "";
  const name = SETTING_NAMES.find((known) => known === spelled);
  if (!name) {
    const message = `there is no setting '${printable(spelled)}'.${didYouMean(closest(spelled, SETTING_NAMES))}`;
    return void problems.push({ line, column: text.search(/\S/) + 1, message });
  }
  const bare = text.replace(SETTING, "");
  const column = text.length - bare.length + (bare.startsWith('"') ? 2 : 1);
  try {
    const value = unquote(bare);
    // Each `format` adds a line. Any other setting replaces an earlier one.
    const whole = name === "format" && written.format !== undefined ? `${written.format}\n${value}` : value;
    written[name] = whole;
    Object.assign(settings, readSetting(name, whole));
  } catch (error) {
    if (!(error instanceof SettingError)) throw error;
    problems.push({ line, column: column + error.offset, message: error.message, setting: name });
  }
}

function unquote(value: string): string {
  if (!value.startsWith('"')) return value;
  try {
    return String(JSON.parse(value));
  } catch {
    throw new SettingError(String.raw`a quoted value ends with a quote, and writes \" and \\ for those characters`);
  }
}

/** Values as they are to be written. One that is empty, or is the default, removes its setting. */
export type SettingChanges = Partial<Record<SettingName, string | number | boolean>>;

export function changeSettings(text: string, changes: SettingChanges): string {
  let lines = splitLines(text);
  for (const name of SETTING_NAMES) {
    const value = changes[name];
    if (value === undefined) continue;
    const added = settingLines(name, value);
    const old = lines.findIndex((line) => nameIn(line) === name);
    const at = old < 0 ? placeFor(name, lines) : old;
    const hadSettings = settingsEnd(lines) > 0;
    lines = [...lines.slice(0, at), ...added, ...lines.slice(at).filter((line) => nameIn(line) !== name)];
    // A blank line parts the settings from the captures.
    if (!hadSettings && old < 0 && added.length > 0) lines.splice(at + added.length, 0, "");
    if (hadSettings && settingsEnd(lines) === 0 && lines[at] === "" && lines.length > 1) lines.splice(at, 1);
  }
  return lines.join("\n");
}

function settingLines(name: SettingName, value: string | number | boolean): string[] {
  if (value === "" || String(value) === String(DEFAULT_SETTINGS[name])) return [];
  const text = typeof value === "boolean" ? (value ? "on" : "off") : String(value);
  // Quotes keep a format's last space from editors that trim lines.
  const needsQuotes = name === "format" || /^["\s]|\s$/.test(text);
  return splitLines(text).map((line) => `${name} = ${needsQuotes ? JSON.stringify(line) : line}`);
}

/** After the settings that are applied before it. */
function placeFor(name: SettingName, lines: string[]): number {
  const head = lines.slice(0, settingsEnd(lines)).map(nameIn);
  const earlier: (string | undefined)[] = SETTING_NAMES.slice(0, SETTING_NAMES.indexOf(name));
  const after = head.findLastIndex((other) => earlier.includes(other));
  return after >= 0 ? after + 1 : Math.max(0, head.findIndex(Boolean));
}

/** The number of lines up to the last setting that comes before any capture. */
function settingsEnd(lines: string[]): number {
  let end = 0;
  for (let i = 0; i < lines.length && (isRemark(lines[i]) || SETTING.test(lines[i])); i++)
    if (!isRemark(lines[i])) end = i + 1;
  return end;
}

/** The settings at the top with the blank line after them, and the rest. Line ends become LF. */
export function splitHead(text: string): { head: string; body: string; headLines: number } {
  const lines = splitLines(text);
  const end = settingsEnd(lines);
  const headLines = end > 0 && lines[end] === "" && end + 1 < lines.length ? end + 1 : end;
  const head = lines.slice(0, headLines).map((line) => `${line}\n`);
  return { head: head.join(""), body: lines.slice(headLines).join("\n"), headLines };
}

export function appendCodes(text: string, codes: string[]): string {
  const ended = text === "" || text.endsWith("\n") ? text : `${text}\n`;
  return ended + codes.map((code) => `${code}\n`).join("");
}
