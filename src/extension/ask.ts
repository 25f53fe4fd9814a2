import type { Decoder } from "./decoder";
import type { Answer, ProgressiveQuery, Query, QueryArguments } from "./view-protocol";

/** Each answer takes some 10 ms. What needs longer, such as the end of a huge array, comes with the background pass. */
export const MAX_TRIES = 150;

/** Undefined if the decoder cannot answer, or has moved on to other data or another layout. */
export async function ask<Name extends Query>(
  decoder: Decoder,
  name: Name,
  ...args: QueryArguments<Name>
): Promise<Answer<Name> | undefined> {
  const { revision } = decoder;
  const answer = (await decoder.query(name, args)) as Answer<Name> | undefined;
  return decoder.revision === revision ? answer : undefined;
}

/** Asks until the answer is complete, or `goOn` says no. */
export async function settle<Name extends ProgressiveQuery>(
  decoder: Decoder,
  goOn: (tries: number) => boolean,
  name: Name,
  ...args: QueryArguments<Name>
): Promise<Answer<Name> | undefined> {
  for (let tries = 1; ; tries++) {
    const answer = await ask(decoder, name, ...args);
    if (!answer?.pending || !goOn(tries)) return answer;
  }
}

export const briefly = (tries: number): boolean => tries < MAX_TRIES;
