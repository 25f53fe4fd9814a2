import type { Answer, Query, QueryArguments } from "../../src/extension/view-protocol";
import { SerialTask } from "../pure/serial-task";
import type { Context } from "./context";

export interface Question<Name extends Query> {
  args: QueryArguments<Name>;
  /** Whatever else the answer depends on. */
  revision: unknown;
}

/** The worker goes on with long work by itself, so asking more often would only draw more often. */
const REST_MS = 100;

/** A question whose answer is kept up to date: it is asked again when it changes, and while the answer is `pending`. */
export class Standing<Name extends Query> {
  /** The latest, which may be to the question as it was. */
  answer?: Answer<Name>;
  asked?: QueryArguments<Name>;
  private answeredKey?: string;
  /** The arguments that the user has stopped the work on. */
  private stoppedArgs?: string;
  private rest?: ReturnType<typeof setTimeout>;
  private readonly task = new SerialTask(() => this.update());

  /** `question` gives undefined while nothing is to be asked. */
  constructor(
    private readonly context: Context,
    private readonly name: Name,
    private readonly question: () => Question<Name> | undefined,
    private readonly onAnswer?: (answer: Answer<Name>) => void,
  ) {
    context.subscribe(() => this.isDue && this.task.request());
  }

  /** The answer is to the question as it stands, though perhaps on older data. */
  get fits(): boolean {
    return JSON.stringify(this.asked) === JSON.stringify(this.question()?.args);
  }

  get isPending(): boolean {
    return Boolean(this.answer && "pending" in this.answer && this.answer.pending);
  }

  get isStopped(): boolean {
    return this.isPending && this.stoppedArgs === JSON.stringify(this.asked);
  }

  setStopped(isStopped: boolean): void {
    this.stoppedArgs = isStopped ? JSON.stringify(this.asked) : undefined;
    this.context.changed();
  }

  private get isDue(): boolean {
    return JSON.stringify(this.question()) !== this.answeredKey || (this.isPending && !this.isStopped && !this.rest);
  }

  private wake(): void {
    this.rest = undefined;
    this.task.request();
  }

  private async update(): Promise<void> {
    if (!this.isDue) return;
    const question = this.question();
    const answer = question && (await this.context.host.query(this.name, ...question.args));
    [this.answer, this.asked, this.answeredKey] = [answer, question?.args, JSON.stringify(question)];
    if (!this.isStopped) this.stoppedArgs = undefined;
    if (this.isPending && answer && "progress" in answer) this.rest ??= setTimeout(() => this.wake(), REST_MS);
    if (answer && this.fits) this.onAnswer?.(answer);
    this.context.changed();
  }
}
