import type { ByteSource } from "../../bytes/byte-source";
import { Ends } from "../growth";
import { openData } from "../open-data";
import type { DataLocation } from "../protocol";
import { ByteQueries } from "./queries";

/** A file with no layout, for the thread that searches it. */
export class BytesSession {
  readonly responders: [ByteQueries];
  private readonly ends: Ends;

  constructor(data: DataLocation, previous?: BytesSession) {
    const source: ByteSource = openData(data);
    this.ends = new Ends(source);
    this.responders = [
      new ByteQueries(() => source, previous?.responders[0], previous?.ends.unchangedIn(source, data)),
    ];
  }
}
