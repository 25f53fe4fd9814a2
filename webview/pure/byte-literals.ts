// Bytes as a program's source.
import { hex } from "./format";

const BYTES_PER_LINE = 12;

function listed(bytes: Uint8Array): string {
  const lines = Array.from({ length: Math.ceil(bytes.length / BYTES_PER_LINE) }, (_, line) =>
    Array.from(bytes.subarray(line * BYTES_PER_LINE, (line + 1) * BYTES_PER_LINE), (byte) => `0x${hex(byte, 2)}`).join(
      ", ",
    ),
  );
  return lines.length === 1 ? lines[0] : `\n${lines.map((line) => `    ${line},\n`).join("")}`;
}

export function asCArray(bytes: Uint8Array): string {
  const space = bytes.length > BYTES_PER_LINE ? "" : " ";
  return `const uint8_t data[${bytes.length}] = {${space}${listed(bytes)}${space}};`;
}

export const asPythonArray = (bytes: Uint8Array): string => `data = bytes([${listed(bytes)}])`;

export const asBase64 = (bytes: Uint8Array): string =>
  btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
