import { SourceFile } from "../language/diagnostics";
import { parseLayout } from "../language/syntax/parse-layout";
import type { Magic } from "../language/syntax/tree";

/** What can be told of a layout without checking it. */
export interface LayoutOutline {
  /** The first line of its `//!` comment. */
  description: string;
  files: string[];
  magics: Magic[];
  /** As they are written. */
  imports: string[];
  /** It declares types but has no fields of its own: it is there to be imported. */
  isLibrary: boolean;
}

export function outlineLayout(text: string): LayoutOutline {
  const { description, files, magics, declarations, members } = parseLayout(new SourceFile("", text));
  return {
    description: description.split("\n")[0],
    files,
    magics,
    imports: declarations.flatMap((declaration) => (declaration.kind === "import" ? [declaration.path.text] : [])),
    isLibrary: declarations.length > 0 && !members.some(({ kind }) => kind === "field" || kind === "if"),
  };
}
