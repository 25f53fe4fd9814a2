import type { SessionView } from "../session-view";
import type { LiveApi } from "./protocol";

export class LiveQueries implements LiveApi {
  constructor(readonly session: SessionView) {}
}
