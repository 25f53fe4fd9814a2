// The overview on its canvas. Length as well as colour tells the measure, and each kind of mark has a lane of its own.
import type { MarkedSlices } from "../../src/analysis/marks";
import type { OverviewPicture } from "../../src/analysis/overview";
import type { SavedOverview } from "../model/overview-model";

export interface OverviewScene {
  size: number;
  measure: SavedOverview["measure"];
  picture?: OverviewPicture;
  gaps?: MarkedSlices;
  matches?: MarkedSlices;
  problems?: MarkedSlices;
}

/** In the order of a picture's `classes`. */
const CLASSES = [
  { name: "zeros", colour: "--zero-mark" },
  { name: "text", colour: "--vscode-charts-green" },
  { name: "FF", colour: "--vscode-charts-yellow" },
  { name: "other", colour: "--vscode-charts-blue" },
];
const LANES = [
  ["gaps", "--vscode-disabledForeground"],
  ["matches", "--match-mark"],
  ["problems", "--vscode-editorError-foreground"],
] as const;
const LANE_WIDTH = 4;
const LEAST_MARK_HEIGHT = 2;
/** Of 255. Above it, bytes are likely compressed or encrypted. */
const HIGH_ENTROPY = 222;

export function drawOverview(canvas: HTMLCanvasElement, scene: OverviewScene): void {
  const pixel = devicePixelRatio;
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((length) => Math.round(length * pixel));
  const context = Object.assign(canvas, { width, height }).getContext("2d");
  const { size, picture, measure } = scene;
  if (!context || size === 0) return;
  const style = getComputedStyle(canvas);
  const colour = (name: string): string => style.getPropertyValue(name) || style.color;
  const [classColours, low, high] = [
    CLASSES.map((each) => colour(each.colour)),
    colour("--vscode-charts-blue"),
    colour("--vscode-charts-purple"),
  ];
  const barWidth = width - (LANES.length * LANE_WIDTH + 1) * pixel;

  context.globalAlpha = 0.75;
  for (let y = 0; picture && y < height; y++) {
    const first = Math.floor((y * size) / height / picture.bytesPerSlice);
    const end = Math.max(first + 1, Math.floor(((y + 1) * size) / height / picture.bytesPerSlice));
    const mean = (values: Uint8Array, stride: number, at: number): number => {
      let sum = 0;
      for (let slice = first; slice < end; slice++) sum += values[stride * slice + at] ?? 0;
      return sum / (end - first);
    };
    const entropy = mean(picture.entropy, 1, 0);
    const parts: [number, string][] =
      measure === "entropy"
        ? [[entropy, entropy > HIGH_ENTROPY ? high : low]]
        : classColours.map((fill, at) => [mean(picture.classes, 4, at), fill]);
    let left = 0;
    for (const [share, fill] of parts) {
      context.fillStyle = fill;
      context.fillRect(left, y, (barWidth * share) / 255, 1);
      left += (barWidth * share) / 255;
    }
  }

  context.globalAlpha = 1;
  for (const [lane, [kind, name]] of LANES.entries()) {
    const { bitsPerSlice = 0, marked = [] } = scene[kind] ?? {};
    const sliceHeight = (height * bitsPerSlice) / (8 * size);
    const markHeight = Math.ceil(Math.max(sliceHeight, LEAST_MARK_HEIGHT * pixel));
    context.fillStyle = colour(name);
    for (const [slice, isMarked] of marked.entries()) {
      const top = Math.min(Math.floor(slice * sliceHeight), height - markHeight);
      if (isMarked)
        context.fillRect(width - (LANES.length - lane) * LANE_WIDTH * pixel, top, LANE_WIDTH * pixel, markHeight);
    }
  }
}

export function describeSlice({ picture }: OverviewScene, offset: number): string {
  if (!picture) return "";
  const slice = Math.floor(offset / picture.bytesPerSlice);
  const shares = CLASSES.map(({ name }, at) => ({ name, percent: Math.round(picture.classes[4 * slice + at] / 2.55) }));
  const found = shares.filter(({ percent }) => percent > 0).map(({ name, percent }) => `${percent}% ${name}`);
  return found.length === 0
    ? "No data"
    : `${((8 * picture.entropy[slice]) / 255).toFixed(1)} bits of entropy a byte\n${found.join(", ")}`;
}
