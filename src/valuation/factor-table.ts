/** What all the factor caches of one thread may hold together, counted in doubles: 96 MB. */
const BUDGET = 12 * 1024 * 1024;

/** Every entry starts at a multiple of this. */
export const ALIGNMENT = 8;

/**
 * The bounded memory that caches share. Once it is full nothing more is kept, which serves a book that is a little too
 * large far better than starting afresh would. Only when as much again has been turned away does it start afresh.
 */
export class FactorTable {
  /** The system gives it memory only as it is written. */
  numbers: Float64Array;
  private used = 0;
  private asked = 0;
  private readonly owners = new Set<{ clear(): void }>();

  constructor(budget: number = BUDGET) {
    this.numbers = new Float64Array(budget);
  }

  /** Where so many numbers may be kept for an entry of `owner`, or undefined. It may first clear every owner. */
  claim(numbers: number, owner: { clear(): void }): number | undefined {
    const length = Math.ceil(numbers / ALIGNMENT) * ALIGNMENT;
    this.asked += length;
    if (this.asked > 2 * this.numbers.length) this.startAfresh();
    if (this.used + length > this.numbers.length) return undefined;
    this.owners.add(owner);
    this.used += length;
    return this.used - length;
  }

  private startAfresh(): void {
    for (const owner of this.owners) owner.clear();
    this.owners.clear();
    // A new array, so that views of the old one stay true.
    this.numbers = new Float64Array(this.numbers.length);
    this.used = 0;
    this.asked = 0;
  }
}
