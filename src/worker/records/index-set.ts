const BLOCK = 32768;

interface Block {
  first: number;
  /** How many indexes the blocks before it hold. */
  before: number;
  words: Int32Array;
}

function ones(word: number): number {
  let count = 0;
  for (; word !== 0; word &= word - 1) count++;
  return count;
}

/** Indexes that are added in ascending order, at no more than a bit for each that could be. */
export class IndexSet {
  size = 0;
  private readonly blocks: Block[] = [];

  add(index: number): void {
    const offset = index % BLOCK;
    let block = this.blocks.at(-1);
    if (block?.first !== index - offset)
      this.blocks.push((block = { first: index - offset, before: this.size, words: new Int32Array(BLOCK / 32) }));
    block.words[offset >> 5] |= 1 << offset;
    this.size++;
  }

  /** Drops this index and all after it. */
  truncate(index: number): void {
    this.size = this.countBelow(index);
    while ((this.blocks.at(-1)?.before ?? -1) >= this.size) this.blocks.pop();
    const block = this.blocks.at(-1);
    const offset = index - (block?.first ?? -Infinity);
    if (!block || offset >= BLOCK) return;
    block.words[offset >> 5] &= ~(-1 << offset);
    block.words.fill(0, (offset >> 5) + 1);
  }

  /** The index at a place, from 0. */
  at(place: number): number | undefined {
    const block = this.lastWhere(({ before }) => before <= place);
    if (!block || place >= this.size) return undefined;
    let [left, at] = [place - block.before, 0];
    for (; ones(block.words[at]) <= left; at++) left -= ones(block.words[at]);
    let word = block.words[at];
    for (; left > 0; left--) word &= word - 1;
    return block.first + 32 * at + 31 - Math.clz32(word & -word);
  }

  placeOf(index: number): number | undefined {
    const place = this.countBelow(index);
    return this.at(place) === index ? place : undefined;
  }

  private countBelow(index: number): number {
    const block = this.lastWhere(({ first }) => first <= index);
    if (!block) return 0;
    const offset = Math.min(BLOCK, index - block.first);
    const whole = block.words.subarray(0, offset >> 5).reduce((sum, word) => sum + ones(word), 0);
    return block.before + whole + ones((block.words[offset >> 5] ?? 0) & ~(-1 << offset));
  }

  private lastWhere(holds: (block: Block) => boolean): Block | undefined {
    let low = -1;
    for (let high = this.blocks.length; high - low > 1;) {
      const middle = (low + high) >> 1;
      if (holds(this.blocks[middle])) low = middle;
      else high = middle;
    }
    return this.blocks[low];
  }
}
