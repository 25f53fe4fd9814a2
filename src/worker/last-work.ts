/** Keeps the long work that was last asked about, so that each question about it gets further. */
export class LastWork<Work> {
  private current?: { key: string; work: Work };
  private earlier?: { key: string; work: Work };

  /** `previous` worked on the data as it was before a change. */
  constructor(previous?: LastWork<Work>) {
    this.earlier = previous?.current;
  }

  /** `start` is given the same work as it was on the earlier data, if there was any. */
  of(question: unknown, start: (earlier: Work | undefined) => Work): Work {
    const key = JSON.stringify(question);
    if (this.current?.key === key) return this.current.work;
    const work = start(this.earlier?.key === key ? this.earlier.work : undefined);
    [this.current, this.earlier] = [{ key, work }, undefined];
    return work;
  }
}
