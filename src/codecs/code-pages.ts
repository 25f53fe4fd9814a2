// Single-byte code pages: the character of each byte, as glibc's iconv gives it.

const IBM037 =
  "\x00\x01\x02\x03\x9c\x09\x86\x7f\x97\x8d\x8e\x0b\x0c\x0d\x0e\x0f" +
  "\x10\x11\x12\x13\x9d\x85\x08\x87\x18\x19\x92\x8f\x1c\x1d\x1e\x1f" +
  "\x80\x81\x82\x83\x84\x0a\x17\x1b\x88\x89\x8a\x8b\x8c\x05\x06\x07" +
  "\x90\x91\x16\x93\x94\x95\x96\x04\x98\x99\x9a\x9b\x14\x15\x9e\x1a" +
  " \xa0âäàáãåçñ¢.<(+|" +
  "&éêëèíîïìß!$*);¬" +
  "-/ÂÄÀÁÃÅÇÑ¦,%_>?" +
  "øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±" +
  "°jklmnopqrªºæ¸Æ¤" +
  "µ~stuvwxyz¡¿ÐÝÞ®" +
  "^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ" +
  "}JKLMNOPQR¹ûüùúÿ" +
  "\\÷STUVWXYZ²ÔÖÒÓÕ" +
  "0123456789³ÛÜÙÚ\x9f";

const IBM437_UPPER_HALF =
  "ÇüéâäàåçêëèïîìÄÅ" +
  "ÉæÆôöòûùÿÖÜ¢£¥₧ƒ" +
  "áíóúñÑªº¿⌐¬½¼¡«»" +
  "░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
  "└┴┬├─┼╞╟╚╔╩╦╠═╬╧" +
  "╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀" +
  "αßΓπΣσµτΦΘΩδ∞φε∩" +
  "≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0";

const WINDOWS_1252_FROM_0X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f" + "\x90‘’“”•–—˜™š›œ\x9džŸ";

const LATIN1 = String.fromCharCode(...Array(256).keys());

function variant(base: string, changes: Record<number, string>): string {
  return Array.from(base, (character, byte) => changes[byte] ?? character).join("");
}

/** U+FFFD marks a byte that has no character. */
export const CODE_PAGES: Record<string, string> = {
  ascii: LATIN1.slice(0, 128).padEnd(256, "\ufffd"),
  latin1: LATIN1,
  "windows-1252": LATIN1.slice(0, 128) + WINDOWS_1252_FROM_0X80 + LATIN1.slice(160),
  ibm437: LATIN1.slice(0, 128) + IBM437_UPPER_HALF,
  ibm037: IBM037,
  // prettier-ignore
  ibm273: variant(IBM037, {
    0x43: "{", 0x4a: "Ä", 0x4f: "!", 0x59: "~", 0x5a: "Ü", 0x5f: "^", 0x63: "[", 0x6a: "ö", 0x7c: "§",
    0xa1: "ß", 0xb0: "¢", 0xb5: "@", 0xba: "¬", 0xbb: "|", 0xc0: "ä", 0xcc: "¦", 0xd0: "ü", 0xdc: "}",
    0xe0: "Ö", 0xec: "\\", 0xfc: "]",
  }),
  ibm500: variant(IBM037, { 0x4a: "[", 0x4f: "!", 0x5a: "]", 0x5f: "^", 0xb0: "¢", 0xba: "¬", 0xbb: "|" }),
  ibm1047: variant(IBM037, { 0x5f: "^", 0xad: "[", 0xb0: "¬", 0xba: "Ý", 0xbb: "¨", 0xbd: "]" }),
  ibm1140: variant(IBM037, { 0x9f: "€" }),
};
