import { splicePieces, type Piece, type Splice } from "./pieces";

/** One undo step. It holds the splices that turn it round: those that undo it, or those that do it again. */
export interface Step {
  splices: Splice[];
}

/** Edited content, with its undo and redo. */
export class EditHistory {
  private readonly done: Step[] = [];
  private undone: Step[] = [];

  constructor(
    /** A new list after each change. */
    public pieces: readonly Piece[],
    /** How many steps had been done at the last save. Infinity if undo and redo cannot lead there. */
    private savedAt = 0,
  ) {}

  get canReturnToSave(): boolean {
    return this.savedAt !== Infinity;
  }

  /** Each splice sees what the one before left. If one is out of range, none is made. */
  apply(splices: Splice[]): Step {
    const step = { splices };
    this.turn(step);
    if (this.savedAt > this.done.length) this.savedAt = Infinity;
    this.undone = [];
    this.done.push(step);
    return step;
  }

  /** False unless it is the last that was done. */
  undo(step: Step): boolean {
    return this.move(step, this.done, this.undone);
  }

  redo(step: Step): boolean {
    return this.move(step, this.undone, this.done);
  }

  /** Goes back, or forward, to the last save. The steps before that can still be undone. */
  returnToSave(): void {
    while (this.done.length > this.savedAt) this.undo(this.done[this.done.length - 1]);
    while (this.done.length < this.savedAt && this.undone.length > 0) this.redo(this.undone[this.undone.length - 1]);
    this.undone = [];
  }

  /** The parts of the file that only undo and redo still need. A save takes them off the disk. */
  get displaced(): Piece[] {
    return this.splices.flatMap(({ insert }) => insert.filter(({ original }) => original));
  }

  /** `copies` has a stand-in for each of `displaced`. */
  saved(file: readonly Piece[], copies: Map<Piece, Piece>): void {
    for (const splice of this.splices) splice.insert = splice.insert.map((piece) => copies.get(piece) ?? piece);
    this.pieces = file;
    this.savedAt = this.done.length;
  }

  private get splices(): Splice[] {
    return [...this.done, ...this.undone].flatMap(({ splices }) => splices);
  }

  private move(step: Step, from: Step[], to: Step[]): boolean {
    if (from.at(-1) !== step) return false;
    this.turn(step);
    from.pop();
    to.push(step);
    return true;
  }

  private turn(step: Step): void {
    let { pieces } = this;
    const inverses = step.splices.map((splice) => {
      const result = splicePieces(pieces, splice);
      pieces = result.pieces;
      return result.inverse;
    });
    this.pieces = pieces;
    step.splices = inverses.reverse();
  }
}
