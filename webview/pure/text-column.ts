// The characters of the grid's text column. With no code page it shows ASCII, and types and copies UTF-8.
import { CODE_PAGES } from "../../src/codecs/code-pages";
import { findEncoding, UTF8, type TextEncoding } from "../../src/codecs/text";

/** Only an encoding with a character for each byte can be lined up with the bytes. */
export function columnEncoding(name: string | undefined): TextEncoding {
  const isCodePage = name !== undefined && name !== "ascii" && Object.hasOwn(CODE_PAGES, name);
  return (isCodePage ? findEncoding(name) : undefined) ?? UTF8;
}

/** Undefined for a byte that shows nothing, such as a control. */
export function character(byte: number, { name }: TextEncoding): string | undefined {
  const found = (CODE_PAGES[name] ?? CODE_PAGES.ascii)[byte];
  return /[\p{C}\ufffd\xa0]/u.test(found) ? undefined : found;
}
