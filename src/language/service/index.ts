// What an editor asks of a layout's text. Offsets are in UTF-16 units, and every answer allows for broken text.
import type { Range, SourceFile } from "../diagnostics";
import { complete, isImportPath, type Completion, type Importable } from "./completion";
import { quickFixes, type FixContext, type QuickFix } from "./fixes";
import { folding, type Fold } from "./folding";
import { hover, type Hover } from "./hover";
import type { Location } from "./names/model";
import { definition, references, type Reference } from "./navigation";
import { outline, type OutlineItem } from "./outline";
import { Project, type Sources } from "./resolved-project";
import { prepareRename, rename, type IsReadOnly } from "./rename";
import { semanticTokens, type SemanticToken } from "./semantic-tokens";
import { signatureHelp, type SignatureHelp } from "./signature-help";

export type { Completion, Importable, Location, OutlineItem, SemanticToken, Sources };
export { RenameError } from "./rename";

/** Answers for one version of the entry's text. References and renames reach as far as the sources that it is given. */
export class LanguageService {
  private readonly project: Project;

  constructor(
    sources: Sources,
    private readonly isReadOnly: IsReadOnly = () => false,
  ) {
    this.project = new Project(sources);
  }

  get source(): SourceFile {
    return this.project.entry.source;
  }

  /** `listImportable` is asked only in an import's path. */
  async complete(offset: number, listImportable: () => Promise<Importable[]> = async () => []): Promise<Completion[]> {
    return complete(this.project, offset, isImportPath(this.project, offset) ? await listImportable() : []);
  }

  signatureHelp(offset: number): SignatureHelp | undefined {
    return signatureHelp(this.project, offset);
  }

  hover(offset: number): Hover | undefined {
    return hover(this.project, offset);
  }

  definition(offset: number): Location[] {
    return definition(this.project, offset);
  }

  references(offset: number): Reference[] {
    return references(this.project, offset);
  }

  /** Throws a RenameError. */
  prepareRename(offset: number): Range & { text: string } {
    return prepareRename(this.project, offset, this.isReadOnly);
  }

  /** The ranges to replace with the name. Throws a RenameError. */
  rename(offset: number, name: string): Location[] {
    return rename(this.project, offset, name, this.isReadOnly);
  }

  quickFixes(range: Range, context: FixContext = {}): QuickFix[] {
    return this.isReadOnly(this.source.id) ? [] : quickFixes(this.project, range, context);
  }

  outline(): OutlineItem[] {
    return outline(this.project.entry);
  }

  folding(): Fold[] {
    return folding(this.project.entry);
  }

  semanticTokens(): SemanticToken[] {
    return semanticTokens(this.project.entry);
  }
}
