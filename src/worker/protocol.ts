// What the editor asks the decoding thread, and what it gets. Everything here survives JSON, except Uint8Array.
import type { MarkedSlices } from "../analysis/marks";
import type { Patch } from "../bytes/piece-source";
import type { Piece } from "../bytes/pieces";
import type { Image } from "../bytes/text/image";
import type { LayoutBundle } from "../project/layout-bundle";
import type { BytesApi } from "./bytes/protocol";
import type { LiveApi } from "./live/protocol";
import type { RecordsApi } from "./records/protocol";

/** Bits as they are drawn, whatever the layout's bit order: bit 0 is the highest of byte 0. `end` is left out. */
export interface BitRange {
  start: number;
  end: number;
}

/** Names a row of the tree. Opaque, and the same after an edit to the layout that keeps the field. */
export type NodeId = string;

/** Names a run of bytes: "" is the file, any other the id of the `via` field that they came out of. */
export type SpaceId = string;

export type NodeKind = "struct" | "array" | "register" | "leaf" | "computed" | "gap";

/** Picks a value's colour. */
export type ValueKind = "number" | "text" | "bytes" | "boolean" | "enum" | "summary" | "none";

export interface Row {
  id: NodeId;
  /** Absent at the top level. */
  parent?: NodeId;
  /** 0 at the top level. */
  depth: number;
  kind: NodeKind;
  name: string;
  /** One line, with its unit. For a struct or an array, a summary. */
  value: string;
  valueKind: ValueKind;
  /** A CSS `#rrggbb` or `#rrggbbaa`, for a field marked `@color`. */
  swatch?: string;
  /** "0x2.4"; empty for a computed field. */
  offset: string;
  /** "3 bits", "12 B"; empty for a computed field, or while it is being measured. */
  size: string;
  space: SpaceId;
  /** The bits it takes, in ascending order. None for a computed field. */
  ranges: BitRange[];
  /** The same number as its bits have in `paint`; absent for what is not tinted. */
  tint?: number;
  expandable: boolean;
  expanded: boolean;
  /** Its place among its siblings, from 1, and how many of them are known. */
  position: number;
  siblings: number;
  /** A `_` field, which the value leaves out. */
  dimmed: boolean;
  /** Read through `at(…)`. */
  pointer: boolean;
  /** For a `via` field, the bytes that came out of it. */
  opens?: SpaceId;
  /** Problems of this very field. */
  problems: string[];
  hasProblemInside: boolean;
}

/** `pending` means that time ran out: show what is there, and ask again at once. Each call gets further. */
export interface Progressive {
  pending: boolean;
}

export interface RowPage extends Progressive {
  /** Rows in the whole tree, as far as they have been counted. */
  total: number;
  rows: Row[];
}

export interface PaintSpan extends BitRange {
  /** Absent for a gap. The spans of one field share it. */
  id?: NodeId;
  /** A small whole number, to take modulo the palette's size. Neighbouring fields differ. Absent for a gap. */
  tint?: number;
  dimmed?: boolean;
  problem?: boolean;
}

/** Ascending, and not overlapping. Bits that no span covers have not been reached yet. */
export interface Paint extends Progressive {
  spans: PaintSpan[];
}

export interface LayoutPlace {
  /** The `id` of the layout's file in its bundle. */
  source: string;
  /** From 1. */
  line: number;
  column: number;
}

export interface FieldDetail {
  id: NodeId;
  /** Outermost first: what must be expanded for the row to show. */
  ancestors: NodeId[];
  kind: NodeKind;
  /** "frames[0].body.temperature" */
  path: string;
  value: string;
  /** What is stored: "217 = 0x0D9". */
  raw?: string;
  /** As the layout writes it: "i12 * 0.1". */
  type: string;
  /** "0x4–0x5.3" */
  position: string;
  size: string;
  doc?: string;
  space: SpaceId;
  ranges: BitRange[];
  tint?: number;
  /** The bytes that it touches, the first 16 at most, each with a mask of the bits that it takes. */
  diagram: { offset: number; byte: number; mask: number }[];
  problems: string[];
  definition?: LayoutPlace;
  opens?: { space: SpaceId; size: number };
  /** The `at(…)` fields whose offset this field gives. */
  pointsTo: { id: NodeId; path: string }[];
  /** It holds one value of its own, which is not behind compression or the like. */
  editable?: boolean;
  /** The value that its failed `==` check expects, if it can be given that. */
  fix?: string;
}

/** What to show for editing a field's value. */
export type ValueForm =
  | { refusal: string }
  | {
      /** The value, in a form that reads back to the same bits. */
      text: string;
      /** What may be typed: "0 to 255". */
      hint: string;
      choices?: { name: string; detail: string }[];
    };

/** A checksum that held before an edit, and that the edit broke. */
export interface ChecksumUpdate {
  path: string;
  before: string;
  /** Absent if it could not be mended. */
  after?: string;
}

/** The file's bytes that a new value changes, checksums included. None if it is the value that the field has. */
export type ValuePlan = { refusal: string } | { path: string; patches: Patch[]; checksums: ChecksumUpdate[] };

export interface FieldsAt extends Progressive {
  /** The deepest field (or gap) for each part of the range, in the order drawn. Overlaid pointers follow. */
  fields: FieldDetail[];
}

export interface ProblemStop {
  /** From 0, among all problems. */
  index: number;
  message: string;
  field: FieldDetail;
}

/** Sent as the background pass goes on, several times a second, and once when it ends. */
export interface Survey {
  /** The `revision` of the `load` that it belongs to. */
  revision: number;
  /** 0 to 1. */
  progress: number;
  done: boolean;
  /** The user ended it early. It is then also `done`. */
  stopped?: boolean;
  problems: number;
  /** How many of the problems `problem` can reach. */
  reachableProblems: number;
  /** "1,204 frames", where the root has one array. */
  summary?: string;
  /** The share of the file that fields claim, 0 to 1, once done. */
  coverage?: number;
}

/**
 * `unchanged` counts the bytes at the start that are as in the `load` before. `grewFrom` is the size that the file had
 * then, if it seems to have only been added to.
 */
export type DataLocation =
  { bytes: Uint8Array } | { pieces: readonly Piece[]; unchanged?: number; grewFrom?: number } | { image: Image };

/** The bits of each of an array's elements, or why there are too many to give. */
export interface Elements {
  elements?: { space: SpaceId; rows: BitRange[][] };
  refusal?: string;
}

export interface DecoderApi extends TreeApi, BytesApi, RecordsApi, LiveApi {
  /** Starts over. `layout` must be free of errors. With none, only `BytesApi` is answered. */
  load(revision: number, data: DataLocation, layout: LayoutBundle | undefined): void;
}

export interface TreeApi {
  /** Ends the background pass. Arrays are then counted only as far as they are looked at. */
  stopSurvey(): void;
  /** The rows that should be open when a file is first shown. */
  initiallyExpanded(): NodeId[];
  rows(expanded: NodeId[], first: number, count: number): RowPage;
  /** `row` is absent if the node is hidden or gone. */
  rowIndex(expanded: NodeId[], id: NodeId): Progressive & { row?: number };
  paint(space: SpaceId, offset: number, length: number): Paint;
  fieldsAt(space: SpaceId, range: BitRange): FieldsAt;
  field(id: NodeId): Progressive & { field?: FieldDetail };
  valueForm(id: NodeId): Progressive & { form?: ValueForm };
  /** With no text, the value that the field's failed `==` check expects. It changes nothing itself. */
  planValue(id: NodeId, text: string | undefined): Progressive & { plan?: ValuePlan };
  elements(id: NodeId): Progressive & Elements;
  problem(index: number): Progressive & { stop?: ProblemStop };
  /** The index of the first problem that lies at or after this bit of the file; `reachableProblems` if none does. */
  problemIndexAt(bit: number): number;
  /** Where in the file the background pass has found each. */
  marks(): { problems: MarkedSlices; gaps: MarkedSlices };
  /** Transformed bytes. The file's own do not go through the worker. `size` is absent if the space is gone. */
  readSpace(space: SpaceId, offset: number, length: number): { bytes: Uint8Array; size?: number };
}

export type DecoderRequest = {
  [Method in keyof DecoderApi]: { id: number; method: Method; args: Parameters<DecoderApi[Method]> };
}[keyof DecoderApi];

/** Requests are answered in order. A worker that is busy but well still answers, or surveys, every few seconds. */
export type DecoderMessage = { id: number; result: unknown } | { id: number; error: string } | { survey: Survey };
