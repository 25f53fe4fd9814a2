// A COBOL copybook, as a layout for a file of its records.
import { findEncoding, isEbcdic, printable } from "../../codecs/text";
import { formatLayout } from "../../language/format";
import { ImportError, refuse, type ImportOptions } from "../importer";
import { claimName, indent, stringLiteral, typeName } from "../layout-text";
import { parseEntries, type Entry } from "./entries";
import { buildRecord, descendants, type Item } from "./items";
import { hasVariableSize, membersOf } from "./members";
import { likelyForms, sourceLines, wordsOf } from "./words";

export function importCopybook(text: string, options: ImportOptions): string {
  const { name: file, rdw = false, ieee = false } = options;
  const encoding =
    findEncoding(options.encoding ?? "ibm037") ?? refuse(1, `There is no encoding '${options.encoding}'.`);
  const writing = { isEbcdic: isEbcdic(encoding), ieee, rdw };
  const record = buildRecord(readEntries(sourceLines(text)), writing);
  const name = claimName(typeName(record.name ?? "", "Record"), new Set(["Framed", "Descriptors"]));
  const varies = record.children.some((item) => !item.base && item.views.length === 0 && hasVariableSize(item));
  const size = `${varies || rdw ? "up to " : ""}${record.bytes} ${record.bytes === 1 ? "byte" : "bytes"}`;
  const parts = [
    [
      `//! ${record.name ?? "COBOL"} records of ${size}, from the copybook ${printable(file)}`,
      "endian big",
      `encoding ${stringLiteral(encoding.name)}`,
    ].join("\n"),
    rdw ? describedRecords(name) : varies ? varyingRecords(name, record) : fixedRecords(name, record),
    [`struct ${name} {`, ...indent(membersOf(record, writing)), "}"].join("\n"),
  ];
  return formatLayout(`${parts.join("\n\n")}\n`).text;
}

/** Nothing in a copybook says which form it is in. If it is sound in none, the one that gets furthest names the fault. */
function readEntries(lines: string[]): Entry[] {
  let furthest: ImportError | undefined;
  for (const form of likelyForms(lines)) {
    try {
      const entries = parseEntries(wordsOf(lines, form));
      if (entries.length > 0) return entries;
    } catch (error) {
      if (!(error instanceof ImportError)) throw error;
      if (!furthest || error.line > furthest.line) furthest = error;
    }
  }
  if (furthest) throw furthest;
  return [];
}

/** Views have no problems of their own, so a window tells of a last record that is cut short. */
function fixedRecords(name: string, record: Item): string {
  return `records: ${descendants(record).some(({ base }) => base) ? `(${name} size(${record.bytes}))` : name}[..]`;
}

function varyingRecords(name: string, { bytes }: Item): string {
  return `/// Whether each record takes all ${bytes} bytes, however full its tables are: "yes", "no", or "auto" to see which fits.
const PADDED = "auto"

let _padded = PADDED == "yes" || PADDED == "auto" && $remaining % ${bytes} == 0 && !fits(${name}[while $index < 1000 && $remaining > 0])
records: switch _padded { false => ${name}[..], true => (${name} size(${bytes}))[..] }`;
}

function describedRecords(name: string): string {
  return `/// Whether a record's length counts the 4 bytes of its descriptor, as on z/OS: "yes", "no", or "auto" to see which fits.
const COUNTS_RDW = "auto"

let _counts_rdw = COUNTS_RDW == "yes" || COUNTS_RDW == "auto" && (fits(Descriptors(4)) || !fits(Descriptors(0)))
records: switch _counts_rdw { true => Framed(4)[..], false => Framed(0)[..] }

/// A record after its record descriptor word.
struct Framed(counted) {
  length: u16
  _:      u16 == 0
  record: ${name} size(length - counted)
  yield record
}

/// The first few descriptors, to see whether each leads to the next.
struct Descriptors(counted) {
  _: { length: u16 where it > counted, _: u16 == 0, _: bytes(length - counted) }[while $index < 8 && $remaining > 0]
}`;
}
