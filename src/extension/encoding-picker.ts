import * as vscode from "vscode";

export interface EncodingItem extends vscode.QuickPickItem {
  /** Null follows the layout. */
  encoding: string | null;
}

const item = (encoding: string, description: string): EncodingItem => ({ label: encoding, description, encoding });

export const EBCDIC_PAGES = [
  item("ibm037", "EBCDIC: USA, Canada"),
  item("ibm273", "EBCDIC: Germany, Austria"),
  item("ibm500", "EBCDIC: international"),
  item("ibm1047", "EBCDIC: z/OS UNIX"),
  item("ibm1140", "EBCDIC: ibm037 with the euro"),
];

export const ASCII_PAGES = [
  item("ascii", "ASCII"),
  item("latin1", "ISO 8859-1"),
  item("windows-1252", "Windows, western"),
  item("ibm437", "DOS"),
];

/** For the grid's text column. Undefined if the user leaves the list. */
export async function pickTextEncoding(current: string | null): Promise<{ encoding: string | null } | undefined> {
  const following: EncodingItem = {
    label: "As the layout says",
    description: "Its encoding, or ASCII",
    encoding: null,
  };
  const items = [following, ...ASCII_PAGES, ...EBCDIC_PAGES].map((choice) => ({
    ...choice,
    iconPath: new vscode.ThemeIcon(choice.encoding === current ? "check" : "blank"),
  }));
  const options = { placeHolder: "Select the encoding of the text column", matchOnDescription: true };
  const chosen = await vscode.window.showQuickPick(items, options);
  return chosen && { encoding: chosen.encoding };
}
