// A Kaitai Struct file, with all that it imports, as one layout.
import { UTF8 } from "../../codecs/text";
import { checkLayout } from "../../language/check";
import { formatLayout } from "../../language/format";
import type { ImportOptions } from "../importer";
import { stringLiteral } from "../layout-text";
import { block, comment, documented, linesAt, paragraphs, type Line } from "./lines";
import { makePlan, type Plan } from "./plan";
import { contentsLiteral } from "./runs";
import { familyOf, topOf, type EnumSpec, type FileSpec, type TypeSpec } from "./spec";
import { bitOrderLine, endianWord, memberLines, structLines } from "./structs";
import { refuseAt } from "./yaml";

export function importKaitai(text: string, options: ImportOptions): string {
  try {
    const plan = makePlan(text, options);
    const { main } = plan.library;
    const files = [...plan.library.files.values()];
    const lines = paragraphs([
      linesAt(main.top, ...comment("//!", description(main, options.name))),
      linesAt(main.top, ...preamble(plan)),
      ...files.toReversed().flatMap((file) => declarations(file, plan)),
      rootLines(plan),
    ]);
    if (main.top.params.length > 0) {
      const name = plan.nameOf(main.top);
      options.warn?.(main.top.params[0].line, `This type has parameters, so the layout only declares it, as ${name}.`);
    }
    return formatLayout(checked(lines, options)).text;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return refuseAt({ line: 1 }, "The types or expressions here are nested too deeply.");
  }
}

/** Whatever the layout's checker finds fault with is refused, or warned of, at the place that it came from. */
function checked(lines: Line[], { warn }: ImportOptions): string {
  const text = lines.map((line) => `${line.text}\n`).join("");
  const { diagnostics } = checkLayout({ id: "", text }, { load: () => ({ error: "It imports nothing." }) });
  const error = diagnostics.find(({ severity }) => severity === "error");
  if (error) refuseAt(lines[error.line - 1]?.place ?? { line: 1 }, `This cannot be translated: ${error.message}`);
  for (const { severity, line, message } of diagnostics) {
    const place = lines[line - 1]?.place ?? { line: 1 };
    if (severity === "warning") warn?.(place.line, message, place.file);
  }
  return text;
}

const licenceOf = ({ license }: FileSpec): string => (license ? `, whose licence is ${license}` : "");

function description(main: FileSpec, name: string): string[] {
  const parts = [main.title ? [main.title.trim()] : [], main.top.doc, [`Imported from ${name}${licenceOf(main)}.`]];
  return parts.filter((part) => part.length > 0).flatMap((part, i) => (i > 0 ? ["", ...part] : part));
}

function preamble(plan: Plan): string[] {
  const { endian, bitOrder, encoding } = plan.settings;
  const { main } = plan.library;
  const patterns = main.extensions.map((extension) => stringLiteral(`*.${extension.replace(/^\./, "")}`));
  const magic = plan.uses.root && magicOf(plan.uses.root, plan, new Set());
  return [
    patterns.length > 0 && plan.uses.root && `files ${patterns.join(", ")}`,
    magic && magic.length > 1 && `magic ${contentsLiteral(magic)}`,
    endian && `endian ${endianWord(endian)}`,
    bitOrder && bitOrderLine(bitOrder),
    encoding !== UTF8.name && `encoding ${stringLiteral(encoding)}`,
  ].filter((line) => typeof line === "string");
}

/** The `contents` that a type starts with. */
function magicOf(type: TypeSpec, plan: Plan, seen: Set<TypeSpec>): Uint8Array | undefined {
  const [first] = type.seq;
  if (!first || seen.has(type) || first.condition || first.repeat || first.switchOn || first.process) return undefined;
  const [inner] = plan.uses.targetsOf(first);
  return inner ? magicOf(inner, plan, seen.add(type)) : first.contents;
}

function declarations(file: FileSpec, plan: Plan): Line[][] {
  const { uses, enums, library } = plan;
  const isMain = file === library.main;
  const [top, ...nested] = familyOf(file.top);
  const topDoc = isMain ? [] : [...(file.title ? [file.title.trim()] : []), ...top.doc];
  const parts = [
    ...enums.all.filter(({ outer }) => topOf(outer) === top).map((spec) => enumLines(spec, plan)),
    ...(uses.types.has(top) && top !== uses.root ? [structLines(top, plan, topDoc)] : []),
    ...nested.filter((type) => uses.types.has(type)).map((type) => structLines(type, plan)),
  ];
  if (parts.length === 0 || library.files.size === 1) return parts;
  return [linesAt(top, ...comment("//", [`From ${top.id}.ksy${isMain ? "" : licenceOf(file)}`])), ...parts];
}

function enumLines(spec: EnumSpec, plan: Plan): Line[] {
  const members = spec.members.flatMap((member) => documented(member, `${member.id} = ${member.spelling}`, member.doc));
  return block(spec, `enum ${plan.nameOf(spec)}: ${plan.enums.baseOf(spec)}`, members);
}

function rootLines(plan: Plan): Line[] {
  const { top } = plan.library.main;
  if (plan.uses.root) return memberLines(top, plan);
  if (top.params.length > 0) return [];
  const args = [plan.uses.takesParent(top), plan.uses.takesRoot(top)].filter(Boolean).map(() => "null");
  return linesAt(top, `file: ${plan.nameOf(top)}${args.length > 0 ? `(${args.join(", ")})` : ""}`, "yield file");
}
