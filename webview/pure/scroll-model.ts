// Chromium caps an element's height near two million rows, so scrolling is arithmetic on row numbers.
import { clamp } from "./bit-ranges";

/** In rows, which may be fractions. */
export interface ScrollPosition {
  top: number;
  visible: number;
  total: number;
}

export interface Scrollable {
  readonly position: ScrollPosition;
  scrollTo(top: number): void;
}

const SMALLEST_THUMB = 24;

export const lastTop = ({ visible, total }: ScrollPosition): number => Math.max(0, total - Math.floor(visible));

export const clampTop = (position: ScrollPosition, top: number): number => clamp(top, 0, lastTop(position));

/** Scrolls as little as possible to a row near by, and puts a distant one a third of the way down. */
export function topToReveal({ top, visible }: ScrollPosition, row: number): number {
  const whole = Math.max(1, Math.floor(visible));
  if (row >= top && row + 1 <= top + visible) return top;
  if (row < top - whole || row > top + 2 * whole) return Math.max(0, row - Math.floor(whole / 3));
  return row < top ? row : row + 1 - whole;
}

export function thumbOf(position: ScrollPosition, track: number): { offset: number; length: number } {
  const last = lastTop(position);
  const length = clamp((track * position.visible) / (last + position.visible), Math.min(SMALLEST_THUMB, track), track);
  return { offset: last === 0 ? 0 : Math.min(1, position.top / last) * (track - length), length };
}

export function topForThumb(position: ScrollPosition, track: number, offset: number): number {
  const travel = track - thumbOf(position, track).length;
  return travel <= 0 ? 0 : Math.round(clamp(offset / travel, 0, 1) * lastTop(position));
}
