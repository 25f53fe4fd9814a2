// The "Add Field…" command. The worker says what fits and where; this asks the user, and edits the text.
import * as vscode from "vscode";
import { SourceFile } from "../../language/diagnostics";
import type { LayoutBundle } from "../../project/layout-bundle";
import { editsFor, freeName, type Line, type Placement } from "../../worker/live/add-field/field-edit";
import type { FieldOffer, SelectedBits } from "../../worker/live/protocol";
import type { BinaryDocument } from "../binary-document";
import { Decoder } from "../decoder";
import type { EditorView } from "../editor-view";
import { copyBundledLayout } from "../layouts/copy-bundled-layout";
import { layoutBeside, refuseReadOnly, useLayout, showBeside } from "../layouts/layout-actions";
import { bundledName, isBundled } from "../layouts/layout-files";
import { exists, nameOf } from "../uris";
import { settle } from "./ask";
import { isSameText, rangeIn } from "./texts";

type Offer = Exclude<FieldOffer, { refusal: string }>;

const BLANK_LAYOUT = "endian big\n";
const NAME = /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u;

export async function addField(view: EditorView, workerScript: string): Promise<void> {
  const { document, selection } = view;
  if (!selection?.ranges.length) throw new Error("Select the bytes or bits for the new field first.");
  if (document.layout.searching) await document.layout.search();
  const { status, lastGoodBundle: layout } = document.layout;
  if (!status) return startLayout(document, selection, workerScript);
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
async function startLayout(document: BinaryDocument, selection: SelectedBits, script: string): Promise<void> {
  const uri = layoutBeside(document.uri);
  const { location, status } = document.file;
  if (!location) throw new Error(status.error ?? `${status.name} cannot be read.`);
  if (await exists(uri))
    throw new Error(`${nameOf(uri)} exists, but is not in use for this file. Select a layout first.`);
  refuseReadOnly(uri, "created");

  const entry = uri.toString();
  const blank: LayoutBundle = { entry, sources: { [entry]: { text: BLANK_LAYOUT, imports: {} } } };
  const decoder = new Decoder({ script, onChange: () => undefined });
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

async function askForField({ extent, holder, choices, taken }: Offer): Promise<Line | undefined> {
  const title = `Add Field: ${extent}${holder && `, in ${holder}`}`;
  // In a quick pick, "$(" starts an icon.
  const items = choices.map(({ type, value, note }) => ({
    label: type,
    description: `${value.replaceAll("$(", "\\$(")}  ·  ${note}`,
  }));
  const type = (
    await vscode.window.showQuickPick(items, { title, placeHolder: "Select a type", matchOnDescription: true })
  )?.label;
  if (type === undefined) return undefined;
  const name = await vscode.window.showInputBox({
    title,
    prompt: `A name for the ${type}.`,
    value: freeName("field", taken),
    validateInput(typed) {
      const name = typed.trim();
      if (!NAME.test(name)) return "A name is letters, digits and '_', and does not start with a digit.";
      return name !== "_" && taken.includes(name) ? `There is already a '${name}' here.` : undefined;
    },
  });
  return name === undefined ? undefined : { name: name.trim(), type };
}

/** One undo step in the layout, which is left unsaved. The focus stays in the bytes, for the next field. */
async function insert(uri: vscode.Uri, original: string, placement: Placement, line: Line): Promise<void> {
  const layout = await vscode.workspace.openTextDocument(uri);
  if (!isSameText(layout.getText(), original))
    throw new Error(`${nameOf(uri)} changed meanwhile. Add the field again.`);
  const file = new SourceFile(placement.source, original.replace(/^\ufeff/, ""));
  const edits = editsFor(placement, [line]);
  const change = new vscode.WorkspaceEdit();
  for (const edit of edits) change.replace(uri, rangeIn({ file }, edit), edit.text);
  const editor = await showBeside(uri, undefined, true);
  if (!(await vscode.workspace.applyEdit(change))) throw new Error(`${nameOf(uri)} cannot be changed.`);
  editor.revealRange(rangeIn({ file }, placement), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
