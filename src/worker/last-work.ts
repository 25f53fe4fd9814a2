/** Split views each have a question of their own, and would otherwise undo each other's work for ever. */
const MOST_KEPT = 4;

interface Kept<Work> {
  work: Work;
  /** Present if it was done on earlier data, of which so many bytes at the start still hold. */
  unchanged?: number;
}

/** Keeps the long work that was last asked about, so that each question about it gets further. */
export class LastWork<Work> {
  /** The one that was asked about longest ago comes first. */
  private readonly kept = new Map<string, Kept<Work>>();

  /** It takes over from `previous`, which worked on the data as it was. That may change many times between two questions. */
  constructor(previous?: LastWork<Work>, unchanged = Infinity) {
    for (const [key, old] of previous?.kept ?? [])
      this.kept.set(key, { work: old.work, unchanged: Math.min(unchanged, old.unchanged ?? Infinity) });
    previous?.kept.clear();
  }

  /** `start` is given the same work as it was on earlier data, if there was any. */
  of(question: unknown, start: (earlier: Work | undefined, unchanged: number) => Work): Work {
    const key = JSON.stringify(question);
    const old = this.kept.get(key);
    const work = old && old.unchanged === undefined ? old.work : start(old?.work, old?.unchanged ?? 0);
    this.kept.delete(key);
    this.kept.set(key, { work });
    for (const oldest of [...this.kept.keys()].slice(0, -MOST_KEPT)) this.kept.delete(oldest);
    return work;
  }
}
