// The decoding thread. The background pass is one long call, which looks for requests each time it ticks.
import { receiveMessageOnPort, type MessagePort } from "node:worker_threads";
import { SourceError } from "../bytes/byte-source";
import { BytesSession } from "./bytes/session";
import type { DecoderMessage, DecoderRequest } from "./protocol";
import { Session } from "./session";
import { UNWANTED } from "./survey";
import { WorkAhead } from "./work-ahead";

/** The background pass waits until a view has asked for its tints, since drawing the first screen needs the processor too. */
const AFTER_FIRST_PAINT_MS = 100;
/** No view may be alive to ask. */
const AT_THE_LATEST_MS = 1000;

function rehearse(): void {
  const text = "endian big\nenum Kind: u8 { a }\nrecords: { kind: Kind, size: u16, name: text(size) }[..]";
  const trial = new Session({ bytes: new Uint8Array(30) }, { entry: "", sources: { "": { text, imports: {} } } });
  trial.rows(trial.initiallyExpanded(), 0, 10);
  trial.paint("", 0, 30);
}

export function serve(port: MessagePort): void {
  let session: Session | BytesSession | undefined;
  let startSurvey: (() => void) | undefined;
  const post = (message: DecoderMessage): void => port.postMessage(message);
  const ahead = new WorkAhead(dispatch);

  function dispatch({ method, args }: DecoderRequest): unknown {
    if (method !== "load") {
      if (!session) throw new Error("no layout is loaded");
      if (method === "paint") startSurvey?.();
      const [responder] = [...session.responders].filter((candidate) => method in candidate);
      return Reflect.apply(Reflect.get(responder, method), responder, args);
    }
    const [revision, data, layout] = args;
    const previous = session;
    session = undefined;
    if (!layout)
      return void (session = new BytesSession(data, previous instanceof BytesSession ? previous : undefined));
    const loaded = (session = new Session(data, layout, previous instanceof Session ? previous : undefined));
    const latest = setTimeout(() => startSurvey?.(), AT_THE_LATEST_MS);
    startSurvey = () => {
      startSurvey = undefined;
      clearTimeout(latest);
      setTimeout(() => survey(loaded, revision), AFTER_FIRST_PAINT_MS);
    };
    return undefined;
  }

  function handle(request: DecoderRequest): void {
    try {
      const result = dispatch(request);
      post({ id: request.id, result });
      ahead.note(request, result);
    } catch (error) {
      // A file that shrinks is loaded again as soon as the host sees the change.
      if (error instanceof SourceError && session instanceof BytesSession)
        return post({ id: request.id, result: undefined });
      post({ id: request.id, error: String((error as { message?: string }).message ?? error) });
    }
  }

  function survey(surveyed: Session, revision: number): void {
    if (surveyed !== session) return;
    try {
      surveyed.survey({
        report: (progress) => post({ survey: { ...progress, revision } }),
        yieldToRequests() {
          for (let next; (next = receiveMessageOnPort(port));) handle(next.message);
          if (surveyed !== session) throw UNWANTED;
          ahead.step();
        },
      });
    } catch (thrown) {
      if (thrown !== UNWANTED && !(thrown instanceof SourceError)) throw thrown;
    }
  }

  port.on("message", handle);
  // Nothing has been asked yet of a spare thread. A trial run has V8 compile what the first screen will need.
  setImmediate(() => session ?? rehearse());
}
