import type * as chart from "./chart";

declare global {
  /** What chart.js leaves behind. */
  var bitfmtChart: typeof chart;
}

const nonce = document.currentScript?.nonce;
let loading: Promise<typeof chart> | undefined;

/** The chart is as large as the rest of the editor, and most views never show one. */
export function loadChart(): Promise<typeof chart> {
  const src = `${document.body.dataset.assets}/chart.js`;
  return (loading ??= new Promise((onload, onerror) =>
    document.head.append(Object.assign(document.createElement("script"), { nonce, src, onload, onerror })),
  ).then(() => bitfmtChart));
}
