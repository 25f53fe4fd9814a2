import { createBirpc, type BirpcReturn } from "birpc";
import type {
  Answer,
  HostApi,
  ProgressiveQuery,
  Query,
  QueryArguments,
  ViewApi,
} from "../../src/extension/view-protocol";

declare function acquireVsCodeApi(): {
  postMessage(message: unknown): void;
  getState(): unknown;
  setState(state: unknown): void;
};

/** The webview's end of the line to the extension host. */
export class Host {
  readonly vscode = acquireVsCodeApi();
  readonly call: BirpcReturn<HostApi, ViewApi>;

  constructor(view: ViewApi) {
    this.call = createBirpc<HostApi, ViewApi>(view, {
      post: (message) => this.vscode.postMessage(message),
      on: (listener) => window.addEventListener("message", (event) => listener(event.data)),
      timeout: -1, // A picker stays open as long as the user likes, and the host watches the decoder.
    });
  }

  /** Undefined if the decoder cannot answer. */
  async query<Name extends Query>(name: Name, ...args: QueryArguments<Name>): Promise<Answer<Name> | undefined> {
    return ((await this.call.query(name, args)) ?? undefined) as Answer<Name> | undefined;
  }

  /** Asks until the answer is complete. Undefined as soon as it is no longer wanted. */
  async settle<Name extends ProgressiveQuery>(
    isWanted: () => boolean,
    name: Name,
    ...args: QueryArguments<Name>
  ): Promise<Answer<Name> | undefined> {
    while (isWanted()) {
      const answer = await this.query(name, ...args);
      if (!answer?.pending) return isWanted() ? answer : undefined;
    }
    return undefined;
  }
}
