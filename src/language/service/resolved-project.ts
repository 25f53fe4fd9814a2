import { checkLayout, type CheckedLayout } from "../check";
import { SourceFile } from "../diagnostics";
import { tokenize } from "../syntax/lexer";
import { parseLayout } from "../syntax/parse-layout";
import { newBlock, type File, type ParsedFile, type Site } from "./names/model";
import { declareFile } from "./names/walk-file";

/** The layout that is being edited, and others that it imports or that import it. */
export interface Sources {
  entry: string;
  /** By id. `imports` gives the id of each path as written. */
  sources: Record<string, { text: string; imports: Record<string, string> }>;
}

/** One version of some layouts' texts, with their names resolved. */
export class Project {
  readonly files = new Map<string, File>();
  readonly entry: File;
  private checkedLayout?: CheckedLayout;

  constructor(
    private readonly input: Sources,
    earlier?: Project,
  ) {
    for (const [id, { text }] of Object.entries(input.sources)) {
      const known = earlier?.input.sources[id]?.text === text ? earlier.files.get(id) : undefined;
      const blank = { declarations: new Map(), root: newBlock(), importers: [], sites: [], switches: [] };
      this.files.set(id, { ...(known ?? parse(id, text)), ...blank });
    }
    const walks = [...this.files].map(([id, file]) => declareFile(file, (path) => this.importOf(id, path)));
    for (const walk of walks) walk();
    const entry = this.files.get(input.entry);
    if (!entry) throw new Error(`${input.entry} is not among the sources`);
    this.entry = entry;
  }

  get checked(): CheckedLayout {
    const load = (path: string, from: string): SourceFile | { error: string } =>
      this.importOf(from, path)?.source ?? { error: "This layout cannot be imported." };
    return (this.checkedLayout ??= checkLayout(this.entry.source, { load }));
  }

  /** With other texts for some files, by id. */
  with(texts: Record<string, string>): Project {
    const sources = Object.entries(this.input.sources).map(([id, { text, imports }]) => [
      id,
      { text: texts[id] ?? text, imports },
    ]);
    return new Project({ entry: this.input.entry, sources: Object.fromEntries(sources) }, this);
  }

  /** The name that the cursor is in, or else the one that it is just after. */
  siteAt(offset: number): Site | undefined {
    const { sites } = this.entry;
    return sites.find(({ start, end }) => start <= offset && offset < end) ?? sites.find(({ end }) => end === offset);
  }

  private importOf(from: string, path: string): File | undefined {
    return this.files.get(this.input.sources[from].imports[path]);
  }
}

function parse(id: string, text: string): ParsedFile {
  const source = new SourceFile(id, text.replace(/^\ufeff/, ""));
  return { source, tokens: tokenize(source.text).tokens, tree: parseLayout(source) };
}
