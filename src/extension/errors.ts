export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Node and VS Code each have their own code for it. */
export function isNotFound(error: unknown): boolean {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  return code === "ENOENT" || code === "FileNotFound";
}
