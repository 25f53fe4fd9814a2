import { UsageError } from "./terminal";

export function fmt(_args: string[]): number {
  throw new UsageError("fmt is not built yet");
}
