// The "Add Field…" command. The worker says what fits and where; this asks the user, and edits the text.
import * as vscode from "vscode";
import { differingPart } from "../../analysis/bench/text-change";
import type { LayoutBundle } from "../../project/layout-bundle";
import { withField, type Line, type Placement } from "../../worker/live/add-field/field-edit";
import type { SelectedBits } from "../../worker/live/protocol";
import type { BinaryDocument } from "../binary-document";
import { Decoder } from "../decoder";
import type { EditorView } from "../editor-view";
import { copyBundledLayout } from "../layouts/copy-bundled-layout";
import { layoutBeside, refuseReadOnly, useLayout, showBeside } from "../layouts/layout-actions";
import { bundledName, isBundled } from "../layouts/layout-files";
import { exists, nameOf } from "../uris";
import { settle } from "../ask";
import { askForField, type Offer } from "./field-questions";
import { isSameText } from "./texts";

const BLANK_LAYOUT = "endian big\n";

export async function addField(view: EditorView): Promise<void> {
  const { document, selection } = view;
  if (!selection?.ranges.length) throw new Error("Select the bytes or bits for the new field first.");
  if (document.layout.searching) await document.layout.search();
  const { status, lastGoodBundle: layout } = document.layout;
  if (!status) return startLayout(document, selection);
  if (status.error || !layout)
    throw new Error(`${status.name} has an error. Mend that first: ${status.error?.message ?? "it cannot be read."}`);

  const offer = await offerFrom(document.decoder, selection);
  if (!offer) return;
  const uri = vscode.Uri.parse(offer.placement.source);
  if (isBundled(uri)) return offerCopy(document, bundledName(uri));
  refuseReadOnly(uri, "changed");
  const line = await askForField(offer);
  if (line) await insert(uri, layout.sources[offer.placement.source].text, offer.placement, line);
}

/** The layout is created only once the field is chosen, so until then a decoder of its own reads with a blank one. */
async function startLayout(document: BinaryDocument, selection: SelectedBits): Promise<void> {
  const uri = layoutBeside(document.uri);
  const { location, status } = document.file;
  if (!location) throw new Error(status.error ?? `${status.name} cannot be read.`);
  if (await exists(uri))
    throw new Error(`${nameOf(uri)} exists, but is not in use for this file. Select a layout first.`);
  refuseReadOnly(uri, "created");

  const entry = uri.toString();
  const blank: LayoutBundle = { entry, sources: { [entry]: { text: BLANK_LAYOUT, imports: {} } } };
  const decoder = new Decoder({ startThread: () => document.threads.take(), onChange: () => undefined });
  decoder.load(location, blank);
  const offer = await offerFrom(decoder, selection).finally(() => decoder.unload());
  const line = offer && (await askForField({ ...offer, holder: nameOf(uri) }));
  if (!offer || !line) return;
  if (await exists(uri)) throw new Error(`${nameOf(uri)} was created meanwhile. Add the field again.`);

  // The first number says which byte order the file has. That also sets the bit order, so only on whole bytes.
  const isLittle = /^\w\d+le\b/.test(line.type ?? "") && selection.ranges[0].start % 8 === 0;
  const text = isLittle ? "endian little\n" : BLANK_LAYOUT;
  const shift = text.length - BLANK_LAYOUT.length;
  const { placement } = offer;
  await vscode.workspace.fs.writeFile(uri, new TextEncoder().encode(text));
  await useLayout(document, uri);
  const moved = { ...placement, start: placement.start + shift, end: placement.end + shift };
  await insert(uri, text, moved, isLittle ? { ...line, type: line.type?.replace("le", "") } : line);
}

/** Undefined if the user has cancelled. */
async function offerFrom(decoder: Decoder, selection: SelectedBits): Promise<Offer | undefined> {
  let answer = await settle(decoder, (tries) => tries < 20, "offerField", selection);
  if (answer?.pending) {
    const options = {
      location: vscode.ProgressLocation.Notification,
      title: "Reading up to the selection…",
      cancellable: true,
    };
    answer = await vscode.window.withProgress(options, (_, token) =>
      settle(decoder, () => !token.isCancellationRequested, "offerField", selection),
    );
  }
  if (!answer) throw new Error("The file or its layout changed meanwhile, or cannot be decoded. Add the field again.");
  if (answer.offer && "refusal" in answer.offer) throw new Error(answer.offer.refusal);
  return answer.offer;
}

async function offerCopy(document: BinaryDocument, name: string): Promise<void> {
  const message = `These bits belong in the bundled layout ${name}, which cannot be changed.`;
  if (await vscode.window.showInformationMessage(message, "Copy It into the Workspace"))
    await copyBundledLayout(document, name);
}

/** One undo step in the layout, which is left unsaved. The focus stays in the bytes, for the next field. */
async function insert(uri: vscode.Uri, original: string, placement: Placement, line: Line): Promise<void> {
  const editor = await showBeside(uri, undefined, true);
  const layout = editor.document;
  if (!isSameText(layout.getText(), original))
    throw new Error(`${nameOf(uri)} changed meanwhile. Add the field again.`);
  const edited = withField(original.replace(/^\ufeff/, ""), placement, line);
  const text = edited.replace(/\r\n?|\n/g, layout.eol === vscode.EndOfLine.CRLF ? "\r\n" : "\n");
  const { start, oldEnd, newEnd } = differingPart(layout.getText(), text);
  const range = new vscode.Range(layout.positionAt(start), layout.positionAt(oldEnd));
  const change = new vscode.WorkspaceEdit();
  change.replace(uri, range, text.slice(start, newEnd));
  if (!(await vscode.workspace.applyEdit(change))) throw new Error(`${nameOf(uri)} cannot be changed.`);
  editor.revealRange(
    new vscode.Range(range.start, layout.positionAt(newEnd)),
    vscode.TextEditorRevealType.InCenterIfOutsideViewport,
  );
}
