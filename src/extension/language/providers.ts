import * as vscode from "vscode";
import { formatLayout } from "../../language/format";
import type { LanguageService } from "../../language/service";
import { bundledLayoutNames } from "../../project/bundled-layouts";
import { LEGEND, toCompletionItem, toLocation, toRange, toSemanticTokens, toSymbol } from "./conversions";
import { LANGUAGE, toVscode } from "./layout-diagnostics";
import { importableFrom, serviceFor, wideServiceFor } from "./services";

type Answer<Result> = (service: LanguageService, offset: number, document: vscode.TextDocument) => Result;

/** A provider's method that asks about one position. */
function at<Result>(
  answer: Answer<Result>,
): (document: vscode.TextDocument, position: vscode.Position) => Promise<Awaited<Result>> {
  return async (document, position): Promise<Awaited<Result>> => {
    const offset = document.offsetAt(position);
    return await answer(await serviceFor(document), offset, document);
  };
}

function whole<Result>(
  answer: (service: LanguageService) => Result,
): (document: vscode.TextDocument) => Promise<Result> {
  return async (document) => answer(await serviceFor(document));
}

function acrossWorkspace(document: vscode.TextDocument, position: vscode.Position): Promise<LanguageService> {
  const word = document.getWordRangeAtPosition(position);
  return wideServiceFor(document, word ? document.getText(word) : "");
}

const FOLD_KINDS = {
  comment: vscode.FoldingRangeKind.Comment,
  imports: vscode.FoldingRangeKind.Imports,
  region: vscode.FoldingRangeKind.Region,
};

export function registerProviders(): vscode.Disposable {
  const { languages } = vscode;
  return vscode.Disposable.from(
    languages.registerCompletionItemProvider(LANGUAGE, { provideCompletionItems: at(complete) }, ".", "@", '"', "$"),
    languages.registerSignatureHelpProvider(LANGUAGE, { provideSignatureHelp: at(signatureHelp) }, "(", ",", "<"),
    languages.registerHoverProvider(LANGUAGE, {
      provideHover: at((service, offset) => {
        const hover = service.hover(offset);
        return hover && new vscode.Hover(new vscode.MarkdownString(hover.markdown), toRange(service.source, hover));
      }),
    }),
    languages.registerDefinitionProvider(LANGUAGE, {
      provideDefinition: at((service, offset) => service.definition(offset).map(toLocation)),
    }),
    languages.registerDocumentHighlightProvider(LANGUAGE, { provideDocumentHighlights: at(highlights) }),
    languages.registerReferenceProvider(LANGUAGE, {
      async provideReferences(document, position, { includeDeclaration }) {
        const references = (await acrossWorkspace(document, position)).references(document.offsetAt(position));
        return references.filter(({ isDeclaration }) => includeDeclaration || !isDeclaration).map(toLocation);
      },
    }),
    languages.registerRenameProvider(LANGUAGE, {
      prepareRename: at((service, offset) => {
        const name = service.prepareRename(offset);
        return { range: toRange(service.source, name), placeholder: name.text };
      }),
      provideRenameEdits: rename,
    }),
    languages.registerCodeActionsProvider(
      LANGUAGE,
      { provideCodeActions: quickFixes },
      { providedCodeActionKinds: [vscode.CodeActionKind.QuickFix] },
    ),
    languages.registerDocumentSymbolProvider(LANGUAGE, {
      provideDocumentSymbols: whole((service) => service.outline().map((item) => toSymbol(service.source, item))),
    }),
    languages.registerFoldingRangeProvider(LANGUAGE, {
      provideFoldingRanges: whole((service) =>
        service
          .folding()
          .map(({ line, endLine, kind }) => new vscode.FoldingRange(line - 1, endLine - 1, kind && FOLD_KINDS[kind])),
      ),
    }),
    languages.registerDocumentSemanticTokensProvider(
      LANGUAGE,
      { provideDocumentSemanticTokens: whole((service) => toSemanticTokens(service.source, service.semanticTokens())) },
      LEGEND,
    ),
    languages.registerDocumentFormattingEditProvider(LANGUAGE, { provideDocumentFormattingEdits: format }),
  );
}

async function complete(
  service: LanguageService,
  offset: number,
  { uri }: vscode.TextDocument,
): Promise<vscode.CompletionList> {
  const completions = await service.complete(offset, () => importableFrom(uri));
  const items = completions.map((completion, rank) => toCompletionItem(service.source, completion, rank));
  // An integer of any width is a type, so a list of types is made anew for each letter.
  return new vscode.CompletionList(
    items,
    completions.some(({ kind }) => kind === "type"),
  );
}

function signatureHelp(service: LanguageService, offset: number): vscode.SignatureHelp | undefined {
  const help = service.signatureHelp(offset);
  if (!help) return undefined;
  const signatures = help.signatures.map(({ label, doc, parameters, activeParameter }) => ({
    label,
    documentation: new vscode.MarkdownString(doc),
    parameters: parameters.map(
      (each) => new vscode.ParameterInformation([each.start, each.end], new vscode.MarkdownString(each.doc)),
    ),
    activeParameter: activeParameter < 0 ? parameters.length : activeParameter,
  }));
  return {
    signatures,
    activeSignature: help.activeSignature,
    activeParameter: signatures[help.activeSignature].activeParameter,
  };
}

function highlights(service: LanguageService, offset: number): vscode.DocumentHighlight[] {
  const { Read, Write } = vscode.DocumentHighlightKind;
  const own = service.references(offset).filter(({ source }) => source === service.source);
  return own.map((each) => new vscode.DocumentHighlight(toRange(each.source, each), each.isDeclaration ? Write : Read));
}

async function rename(
  document: vscode.TextDocument,
  position: vscode.Position,
  name: string,
): Promise<vscode.WorkspaceEdit> {
  const service = await acrossWorkspace(document, position);
  const edit = new vscode.WorkspaceEdit();
  for (const { uri, range } of service.rename(document.offsetAt(position), name.trim()).map(toLocation))
    edit.replace(uri, range, name.trim());
  return edit;
}

async function quickFixes(
  document: vscode.TextDocument,
  range: vscode.Range,
  { diagnostics }: vscode.CodeActionContext,
): Promise<vscode.CodeAction[]> {
  const offsets = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
  const service = await serviceFor(document);
  const context = { bundled: bundledLayoutNames(), dataProblems: diagnostics.map(({ message }) => message) };
  return service.quickFixes(offsets, context).map(({ title, edits, diagnostic }, i) => {
    const action = new vscode.CodeAction(title, vscode.CodeActionKind.QuickFix);
    action.diagnostics = diagnostic && [toVscode(diagnostic)];
    action.isPreferred = i === 0 && diagnostic !== undefined;
    action.edit = new vscode.WorkspaceEdit();
    for (const edit of edits) action.edit.replace(document.uri, toRange(service.source, edit), edit.text);
    return action;
  });
}

/** VS Code narrows the one edit down to what differs, so the cursor stays where it is. */
function format(document: vscode.TextDocument): vscode.TextEdit[] {
  const before = document.getText();
  const { text, errors } = formatLayout(before);
  // This also runs on each save, for which a dialog would be too much.
  if (errors.length > 0)
    vscode.window.setStatusBarMessage(`Not formatted: line ${errors[0].line} has a syntax error`, 8000);
  const all = new vscode.Range(document.positionAt(0), document.positionAt(before.length));
  return text === before ? [] : [vscode.TextEdit.replace(all, text)];
}
