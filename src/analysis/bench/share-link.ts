// BitBench's share links, which hold a whole bench as URL parameters. Nothing here fetches anything.
import { WHITENINGS } from "../../codecs/line-codes";
import { splitLines } from "../../codecs/text-file";
import { bitsToHex } from "../bit-text";
import type { SettingChanges } from "./bits-file";
import { parseCodeLine, withAdjustment } from "./code-line";
import { DEFAULT_SETTINGS, type Settings } from "./settings";
import { whiteningMask } from "./stages";

const SITE = "https://triq.net/bitbench";
/** BitBench writes a whitening preset out as a mask of this length. */
const PRESET_BITS = 512;
const PLAIN_PARAMETERS = { s: "shift", x: "xor", co: "calc-offset", cl: "calc-length", cw: "calc-width" } as const;

/** Undefined if the text is no share link. The settings that a link lacks are set to their defaults. */
export function readShareLink(text: string): { codes: string[]; settings: SettingChanges } | undefined {
  const link = /^<?(?:https?:\/\/[^\s?#]*|[\w.-]+\.\w+\/[^\s?#]*)?([?#]\S[^\r\n]*?)>?$/i.exec(text.trim())?.[1];
  const [query, ...fragment] = link?.split("#") ?? [];
  const parameters = [fragment.join("#"), query].map((part) => new URLSearchParams(part)).find(holdsBench);
  if (!parameters) return undefined;

  const get = (name: string): string => parameters.get(name) ?? "";
  const settings: SettingChanges = {
    format: get("f"),
    "zero-fill": true,
    sync: get("a").toLowerCase() === "sync" ? get("m") : "",
    preamble: get("a").toLowerCase() === "preamble" ? get("m") : "",
    invert: get("i") !== "",
    reflect: get("r") !== "",
    coding: get("d").toLowerCase(),
    whiten: presetOf(get("x2")) ?? get("x2"),
    calc: get("cf").toLowerCase(),
  };
  for (const [parameter, name] of Object.entries(PLAIN_PARAMETERS)) settings[name] = get(parameter);
  return { codes: parameters.getAll("c").flatMap(splitLines), settings };
}

const holdsBench = (parameters: URLSearchParams): boolean => parameters.has("c") || parameters.has("f");

function presetOf(mask: string): string | undefined {
  const { bits } = parseCodeLine(mask);
  return WHITENINGS.find((preset) => bits.length >= PRESET_BITS && whiteningMask(preset).startsWith(bits));
}

/** `omitted` names what the bench has and a link cannot hold. */
export function writeShareLink(codes: string[], settings: Settings): { link: string; omitted: string[] } {
  const lines = codes.map(parseCodeLine);
  const { sync, preamble, whiten, coding, calc } = settings;
  const longest = lines.reduce((most, { bits }) => Math.max(most, bits.length + settings.shift), PRESET_BITS);
  const isPreset = WHITENINGS.some((preset) => preset === whiten);
  const plain = Object.entries(PLAIN_PARAMETERS).filter(([, name]) => settings[name] !== DEFAULT_SETTINGS[name]);
  const parameters = [
    ...codes.map((code) => ["c", withAdjustment(code, { invert: false, left: 0, right: 0 })]),
    ["f", settings.format],
    ["z", "1"],
    ["a", preamble ? "Preamble" : sync && "Sync"],
    ["m", preamble || sync],
    ["i", settings.invert ? "true" : ""],
    ["r", settings.reflect ? "true" : ""],
    ["d", coding === "none" ? "" : coding.toUpperCase()],
    ["x2", isPreset ? bitsToHex(whiteningMask(whiten).slice(0, 8 * Math.ceil(longest / 8))) : whiten],
    ["cf", calc === "none" ? "" : calc.toUpperCase()],
    ...plain.map(([parameter, name]) => [parameter, String(settings[name])]),
  ].filter(([, value]) => value !== "");

  const omitted: string[] = [];
  if (!settings["zero-fill"]) omitted.push("that zero-fill is off");
  if (lines.some(({ adjustment }) => Object.values(adjustment).some(Boolean))) omitted.push("the rows' adjustments");
  // In a form's encoding a space is a plus sign, which not every reader of links takes back.
  return { link: `${SITE}#${String(new URLSearchParams(parameters)).replaceAll("+", "%20")}`, omitted };
}
