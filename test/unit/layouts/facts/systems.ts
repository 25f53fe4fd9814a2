import assert from "node:assert/strict";
import type { Loose } from "../support";
import { agree, agreeEach, type Agreement } from "./comparing";

const MACHINES: Loose = {
  x86_64: "Advanced Micro Devices X86-64",
  i386: "Intel 80386",
  ppc: "PowerPC",
  ppc64: "PowerPC64",
};
const readelfType = (type: string): string => type.replace(/^gnu_(?=ver)|_entry$/, "").toUpperCase();

const elf: Agreement = ({ ident, header, program_headers, section_headers }, facts) => {
  agree(
    {
      Class: ident.class.toUpperCase(),
      Data: `2's complement, ${ident.data.replace("_", " ")}`,
      Machine: MACHINES[header.machine],
      "Entry point address": Number(header.entry),
      "Start of program headers": Number(header.phoff),
      "Start of section headers": Number(header.shoff),
      Flags: header.flags,
      "Size of this header": header.ehsize,
      "Number of program headers": header.phnum,
      "Number of section headers": header.shnum,
      "Section header string table index": header.shstrndx,
    },
    facts.header,
  );
  assert.equal(header.type.toUpperCase(), facts.header.Type.split(" ")[0]);
  agreeEach(
    section_headers.map(({ name, type, addr, offset, size }: Loose) => ({
      name,
      type: readelfType(type),
      address: Number(addr),
      offset: Number(offset),
      size: Number(size),
    })),
    facts.sections,
  );
  agreeEach(
    program_headers.map(({ type, offset, vaddr, filesz, memsz, flags }: Loose) => ({
      type: readelfType(type),
      offset: Number(offset),
      vaddr: Number(vaddr),
      filesz: Number(filesz),
      memsz: Number(memsz),
      flags: (flags.read ? "R" : "") + (flags.write ? "W" : "") + (flags.execute ? "E" : ""),
    })),
    facts.segments,
  );
};

const sqlite: Agreement = ({ header, pages }, facts) => {
  agree(
    {
      page_size: header.page_size,
      page_count: pages.length,
      freelist_count: header.freelist_count,
      schema_version: header.schema_cookie,
      user_version: header.user_version,
      application_id: header.application_id,
      encoding: header.text_encoding.replace("utf_", "UTF-"),
      journal_mode: header.write_version === "wal" ? "wal" : "delete",
    },
    facts,
  );
  agreeEach(
    pages[0].b_tree.cells.map(({ cell }: Loose) => {
      const [type, name, , rootpage] = cell.record.values;
      return { type, name, rootpage };
    }),
    facts.schema,
  );
  for (const page of facts.pages) {
    const { b_tree, overflow } = pages[page.pageno - 1];
    const pagetype = overflow ? "overflow" : b_tree.type.startsWith("leaf") ? "leaf" : "internal";
    agree({ pagetype, ncell: b_tree?.cells.length ?? 0 }, page);
  }
};

export const systems = { elf, sqlite };
