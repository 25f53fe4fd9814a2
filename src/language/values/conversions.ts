// The functions that turn a stored form into a value. `inverses.ts` has the way back.
import { bech32m } from "@scure/base";
import { isDateForm, readDate } from "../../codecs/dates";
import { parsePicture, readPicture, type Picture } from "../../codecs/pictures";
import type { Ratio } from "../../codecs/ratio";
import type { ValueFunction } from "./functions";
import { asBytes, asInt, asText, describe, fault, type Value } from "./value";
import { TEXT } from "./value-type";

export function dateForm(form: Value): string {
  return isDateForm(asText(form))
    ? asText(form)
    : fault(`${describe(form)} is not the form of a date, such as "YYYYMMDD", "CYYDDD" or "unix"`);
}

export function pictureOf(written: Value): Picture {
  return parsePicture(asText(written)) ?? fault(`${describe(written)} is not the picture of a number`);
}

export function readEdited(text: string, picture: Value): Ratio {
  return readPicture(text, pictureOf(picture)) ?? fault(`${describe(text)} is not a number like ${describe(picture)}`);
}

export const CONVERSIONS: Record<string, ValueFunction> = {
  date: {
    params: ["value", "form"],
    takes: ["int", "text"],
    checkSecond: dateForm,
    result: TEXT,
    run: (value, form) =>
      readDate(typeof value === "string" ? value : asInt(value), dateForm(form)) ??
      fault(`${describe(value)} is not a date in the form ${asText(form)}`),
  },
  bech32m: {
    params: ["bytes", "prefix"],
    takes: ["bytes"],
    result: TEXT,
    run(bytes, prefix) {
      if (!/^[!-~]+$/.test(asText(prefix))) fault(`${describe(prefix)} cannot be the prefix of Bech32m text`);
      return bech32m.encode(asText(prefix), bech32m.toWords(asBytes(bytes)), false);
    },
  },
  unquote: {
    params: ["text", "quote?"],
    takes: ["text"],
    result: TEXT,
    run(value, mark = '"') {
      const [text, quote] = [asText(value), asText(mark)];
      const isQuoted = text.length >= 2 * quote.length && text.startsWith(quote) && text.endsWith(quote);
      return isQuoted
        ? text.slice(quote.length, text.length - quote.length)
        : fault(`${describe(text)} is not in quotes`);
    },
  },
  leading_number: {
    params: ["text"],
    takes: ["text"],
    result: TEXT,
    run: (text) =>
      /^[+-]?(?:Infinity|NaN|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/.exec(asText(text).trimStart())?.[0] ??
      fault(`${describe(text)} is not a number`),
  },
  chunks: {
    params: ["text", "length"],
    takes: ["text"],
    result: { kind: "list", element: TEXT },
    run(text, length) {
      const [characters, size] = [Array.from(asText(text)), Number(asInt(length))];
      if (size < 1) fault(`a chunk cannot have ${size} characters`);
      return Array.from({ length: Math.ceil(characters.length / size) }, (_, i) =>
        characters.slice(i * size, (i + 1) * size).join(""),
      );
    },
  },
};
