// Any number of points, reduced to the lowest and the highest in each slice of the x axis, so that spikes survive.
import type { PlotPoints } from "./protocol";

interface Point {
  x: number;
  y: number;
  index: number;
}

/** Up to so many points are all kept. */
const MOST_POINTS = 4096;
/** More than a screen has pixels across, even just after the slices have doubled. */
const MOST_SLICES = 4096;

export class Extremes {
  private all?: Map<number, Point> = new Map();
  private slices = new Map<number, { low: Point; high: Point }>();
  /** A power of two, which doubles as the points spread. */
  private width = Number.MIN_VALUE * 2 ** 60;
  private least = Infinity;
  private most = -Infinity;

  /** Adding an element again changes nothing. */
  add(x: number, y: number, index: number): void {
    if (!Number.isFinite(x) || !Number.isFinite(y)) return;
    if (x < this.least || x > this.most) this.spreadTo(x);
    if (this.all && this.all.set(index, { x, y, index }).size > MOST_POINTS) this.all = undefined;
    this.put(x, y, index);
  }

  get points(): PlotPoints {
    const kept = this.all?.values() ?? new Set([...this.slices.values()].flatMap(({ low, high }) => [low, high]));
    const points = [...kept].sort((a, b) => a.x - b.x || a.index - b.index);
    return { xs: points.map(({ x }) => x), ys: points.map(({ y }) => y), indexes: points.map(({ index }) => index) };
  }

  private put(x: number, y: number, index: number): void {
    const key = Math.floor(x / this.width);
    const slice = this.slices.get(key);
    if (!slice) {
      const point = { x, y, index };
      this.slices.set(key, { low: point, high: point });
    } else if (y < slice.low.y) slice.low = { x, y, index };
    else if (y >= slice.high.y && index !== slice.high.index) slice.high = { x, y, index };
  }

  private spreadTo(x: number): void {
    this.least = Math.min(this.least, x);
    this.most = Math.max(this.most, x);
    // Dividing first keeps the widest span finite.
    const needed = Math.max(this.most / MOST_SLICES - this.least / MOST_SLICES, Math.abs(x) / 2 ** 53);
    if (needed <= this.width) return;
    this.width = 2 ** Math.ceil(Math.log2(needed));
    const old = this.slices;
    this.slices = new Map();
    for (const { low, high } of old.values()) for (const point of [low, high]) this.put(point.x, point.y, point.index);
  }
}
