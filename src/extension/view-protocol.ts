// What a webview and the extension host say to each other. Everything here survives JSON, except Uint8Array.
import type { Resolution } from "../bytes/resolutions";
import type { Origin } from "../display/offsets";
import type {
  BitRange,
  ChecksumUpdate,
  DecoderApi,
  LayoutPlace,
  NodeId,
  RowPage,
  SpaceId,
  Survey,
} from "../worker/protocol";
import type { TableQuery } from "../worker/records/protocol";
import type { CaptureStatus } from "./captures/text-capture";

export interface FileStatus {
  name: string;
  size: number;
  /** Goes up whenever the bytes may have changed. */
  revision: number;
  /** Why the file cannot be read, as a sentence. */
  error?: string;
  /** Why it cannot be edited, as a sentence. */
  readOnly?: string;
  /** Present if the file holds its bytes as text. */
  capture?: CaptureStatus;
  /** It has changed on disk under unsaved edits. */
  conflict?: { message: string; choices: Resolution[] };
  /** The views keep to its end as it grows. */
  isFollowing: boolean;
  /** Where the last undo or redo took place. `count` tells one from the next. */
  revisited?: { offset: number; count: number };
}

/** `start` is a bit as the grid draws it, and `digits` are "0" and "1". */
export type ByteEdit =
  | { kind: "splice"; offset: number; remove: number; bytes: Uint8Array }
  | { kind: "bits"; start: number; digits: string }
  | { kind: "flip"; start: number };

export interface EditOutcome {
  /** Why nothing was changed, as a sentence. */
  refusal?: string;
  checksums?: ChecksumUpdate[];
}

export interface LayoutError {
  message: string;
  place?: LayoutPlace;
}

export interface LayoutStatus {
  id: string;
  name: string;
  bundled: boolean;
  /** The text encoding that it states. */
  encoding?: string;
  /** The first error, and how many there are. With a tree, it means that the tree is stale. */
  error?: LayoutError & { count: number };
}

export interface DecoderFault {
  message: string;
  /** False once restarting has not helped. */
  restarted: boolean;
}

/** The user's `bitfmt.*` settings, made valid. */
export interface Settings {
  /** Absent to fit the width. */
  bytesPerRow?: number;
  /** 0 for no groups. */
  bytesPerGroup: number;
  offsetBase: 10 | 16;
  /** Absent to follow the layout. */
  textEncoding?: string;
}

export interface DocumentStatus {
  settings: Settings;
  file: FileStatus;
  /** True until the first search for a layout has ended. */
  searching: boolean;
  layout?: LayoutStatus;
  /** Present while there is a tree to ask about. Goes up whenever the answers may have changed. */
  treeRevision?: number;
  survey?: Survey;
  fault?: DecoderFault;
}

export interface FirstScreen {
  status: DocumentStatus;
  /** The file's first. */
  bytes: number[];
  changes: BitRange[];
  /** Absent if the decoder was not ready in time. */
  tree?: { revision: number; expanded: NodeId[]; count: number; page: RowPage };
}

/** A view's one selection. */
export interface ViewSelection {
  space: SpaceId;
  ranges: BitRange[];
  /** The row that the tree's cursor is on. */
  row?: NodeId;
  /** The ranges are all of that row's field. */
  isField: boolean;
}

/** A field, or bits of the file. */
export type SelectionTarget = { id: NodeId } | { range: BitRange };

export type CopyForm = "hex" | "text" | "base64" | "c" | "python" | "path" | "value" | "json";

export type Query = Exclude<keyof DecoderApi, "load">;
export type QueryArguments<Name extends Query> = Parameters<DecoderApi[Name]>;
export type Answer<Name extends Query> = ReturnType<DecoderApi[Name]>;

export type ProgressiveQuery = { [Name in Query]: Answer<Name> extends { pending: boolean } ? Name : never }[Query];

export interface HostApi {
  /** Also the handshake: a view calls it each time that it is created. */
  status(): DocumentStatus;
  /** Fewer bytes than asked for, or none, if the file ends or is gone. */
  readFile(offset: number, length: number): Promise<Uint8Array>;
  /** The bits among these bytes that differ from the file on disk. An empty range is where bytes were deleted. */
  readChanges(offset: number, length: number): Promise<BitRange[]>;
  /** Edits are made in the order asked, each as one undo step. The new status arrives before the outcome. */
  editBytes(edit: ByteEdit, label: string): Promise<EditOutcome>;
  editField(id: NodeId, text: string): Promise<EditOutcome>;
  /** Gives the field the value that its failed `==` check expects. */
  fixField(id: NodeId): Promise<EditOutcome>;
  resolveConflict(resolution: Resolution): Promise<void>;
  copyText(text: string): Promise<void>;
  /** Undefined if the decoder cannot answer; the status says why. */
  query(name: Query, args: unknown[]): Promise<unknown>;
  selectLayout(): Promise<void>;
  createLayout(): Promise<void>;
  openLayout(place?: LayoutPlace): Promise<void>;
  readAs(): Promise<void>;
  /** For the text column. Null follows the layout; undefined means that nothing was chosen. */
  pickTextEncoding(current: string | null): Promise<{ encoding: string | null } | undefined>;
  openAsText(line: number): Promise<void>;
  /** `field` is given if the selection is all of one. */
  sendToBench(space: SpaceId, ranges: BitRange[], field?: NodeId): Promise<void>;
  /** A range lies in the space that the origin is of. Undefined if the user leaves the list. */
  pickTarget(origin: Origin): Promise<SelectionTarget | undefined>;
  pickCopyForm(hasField: boolean): Promise<CopyForm | undefined>;
  /** `table` is given while that is what the view shows. */
  export(selection: ViewSelection | undefined, table: TableQuery | undefined): Promise<void>;
  setFollowing(isFollowing: boolean): void;
  runCommand(name: "addField" | "guessLayout"): Promise<void>;
  selectionChanged(selection: ViewSelection | undefined): void;
  restartDecoder(): void;
  dismissFault(): void;
}

/** Commands that act on one view. Each is `bitfmt.` and its name in package.json. */
export const VIEW_COMMANDS = [
  "goToDefinition",
  "nextProblem",
  "previousProblem",
  "toggleBits",
  "selectTextEncoding",
  "sendToBench",
  "editValue",
  "fixValue",
  "goTo",
  "find",
  "findNext",
  "findPrevious",
  "showTree",
  "showTable",
  "showInspector",
  "plot",
  "toggleOverview",
  "toggleFollow",
  "copyAs",
  "export",
] as const;
export type ViewCommand = (typeof VIEW_COMMANDS)[number];

export interface ViewApi {
  statusChanged(status: DocumentStatus): void;
  run(command: ViewCommand): void;
  /** Selects it and scrolls to it. The focus stays where it is. */
  select(target: SelectionTarget): void;
}
