import { UsageError } from "./terminal";

export function guess(_args: string[]): number {
  throw new UsageError("guess is not built yet");
}
