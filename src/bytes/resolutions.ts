/** What can be done with edits whose file has changed on disk. */
export const RESOLUTIONS = {
  overwrite: { title: "Overwrite", effect: "writes what you see, and loses what is on disk" },
  apply: { title: "Apply Edits", effect: "makes your edits, at the same offsets, in what is on disk now" },
  discard: { title: "Discard Edits", effect: "keeps the file as it is on disk" },
};

export type Resolution = keyof typeof RESOLUTIONS;
