// What a webview and the extension host say to each other. Everything here survives JSON, except Uint8Array.
import type { DecoderApi, LayoutPlace, Survey } from "../worker/protocol";

export interface FileStatus {
  name: string;
  size: number;
  /** Goes up whenever the bytes may have changed. */
  revision: number;
  /** Why the file cannot be read, as a sentence. */
  error?: string;
}

export interface LayoutError {
  message: string;
  place?: LayoutPlace;
}

export interface LayoutStatus {
  id: string;
  name: string;
  bundled: boolean;
  /** The first error, and how many there are. With a tree, it means that the tree is stale. */
  error?: LayoutError & { count: number };
}

export interface DecoderFault {
  message: string;
  /** False once restarting has not helped. */
  restarted: boolean;
}

export interface DocumentStatus {
  file: FileStatus;
  /** True until the first search for a layout has ended. */
  searching: boolean;
  layout?: LayoutStatus;
  /** Present while there is a tree to ask about. Goes up whenever the answers may have changed. */
  treeRevision?: number;
  survey?: Survey;
  fault?: DecoderFault;
}

export type Query = Exclude<keyof DecoderApi, "load">;
export type QueryArguments<Name extends Query> = Parameters<DecoderApi[Name]>;
export type Answer<Name extends Query> = ReturnType<DecoderApi[Name]>;

export interface HostApi {
  /** Also the handshake: a view calls it each time that it is created. */
  status(): DocumentStatus;
  /** Fewer bytes than asked for, or none, if the file ends or is gone. */
  readFile(offset: number, length: number): Promise<Uint8Array>;
  /** Undefined if the decoder cannot answer; the status says why. */
  query(name: Query, args: unknown[]): Promise<unknown>;
  selectLayout(): Promise<void>;
  createLayout(): Promise<void>;
  openLayout(place?: LayoutPlace): Promise<void>;
  restartDecoder(): void;
  dismissFault(): void;
}

/** Commands that act on one view. Each is `bitfmt.` and its name in package.json. */
export const VIEW_COMMANDS = ["goToDefinition", "nextProblem", "previousProblem", "toggleBits"] as const;
export type ViewCommand = (typeof VIEW_COMMANDS)[number];

export interface ViewApi {
  statusChanged(status: DocumentStatus): void;
  run(command: ViewCommand): void;
}
