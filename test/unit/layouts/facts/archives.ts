import type { Loose } from "../support";
import { agree, agreeEach, offsetOf, type Agreement } from "./comparing";

const crcText = (crc: number): string => crc.toString(16).padStart(8, "0");

const zip: Agreement = ({ end_record, zip64_end_record, central_directory }, facts) => {
  const end = zip64_end_record ?? end_record;
  agree(
    {
      comment: end_record.comment,
      central_directory_bytes: Number(end.central_directory_size),
      central_directory_offset: Number(end.central_directory_offset),
    },
    facts,
  );
  agreeEach(
    central_directory.map((entry: Loose) => {
      const wide = { ...entry, ...entry.extra_fields.find((field: Loose) => field.header_id === "zip64")?.data };
      const { year, month, day, hour, minute, second } = entry.last_modified;
      return {
        name: entry.file_name,
        size: entry.local_file.data.length,
        compressed_size: Number(wide.compressed_size),
        method: ({ stored: 0, deflated: 8 } as Loose)[entry.compression_method],
        flags: entry.flags.value,
        crc32: crcText(entry.crc32),
        local_header_offset: Number(wide.local_header_offset),
        date_time: [year, month, day, hour, minute, second],
        comment: entry.file_comment,
      };
    }),
    facts.entries,
  );
};

const gzip: Agreement = ({ members }, facts, { root }) => {
  const [first] = members;
  agree(
    {
      Flags: first.flags.value,
      ArchivedFileName: first.file_name,
      ExtraFlags: ({ none: 0, maximum_compression: 2, fastest: 4 } as Loose)[first.extra_flags],
      OperatingSystem: ({ fat: 0, unix: 3, ntfs: 11, unknown: 255 } as Loose)[first.operating_system],
    },
    facts.first_header,
  );
  agreeEach(
    members.map(({ data, crc32 }: Loose, i: number) => ({
      offset: offsetOf(root, `members[${i}]`),
      member_bytes: offsetOf(root, `members[${i}].isize`) + 4 - offsetOf(root, `members[${i}]`),
      uncompressed_size: data.length,
      crc32: crcText(crc32),
    })),
    facts.members,
  );
};

const TYPE_FLAGS: Loose = { regular: "0", hard_link: "1", symbolic_link: "2", directory: "5" };

const tar: Agreement = ({ entries }, facts, { root }) => {
  const files = entries.flatMap(({ header, path }: Loose, i: number) =>
    header.typeflag in TYPE_FLAGS
      ? {
          name: path.replace(/\/$/, ""),
          type: TYPE_FLAGS[header.typeflag],
          size: Number(header.size),
          mode: header.mode.toString(8),
          uid: Number(header.uid),
          mtime: Number(header.mtime),
          linkname: header.linkname,
          data_offset: offsetOf(root, `entries[${i}]`) + 512,
          pax_keys: entries[i - 1]?.records?.map((record: Loose) => record.keyword),
        }
      : [],
  );
  agreeEach(files, facts.entries);
};

export const archives = { zip, gzip, tar };
