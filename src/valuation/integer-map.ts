const FIRST_SLOTS = 64;

/**
 * A map from positive 32-bit integers to others, in one array: a look-up reads one line of memory, where a Map's
 * reads three or four. Every policy makes one.
 */
export class IntegerMap {
  /** Pairs of key and value. A key of 0 is a free slot. */
  private pairs = new Int32Array(2 * FIRST_SLOTS);
  private size = 0;

  get(key: number): number | undefined {
    const at = this.placeOf(key);
    return this.pairs[at] === key ? this.pairs[at + 1] : undefined;
  }

  set(key: number, value: number): void {
    const at = this.placeOf(key);
    if (this.pairs[at] !== key) this.size++;
    this.pairs[at] = key;
    this.pairs[at + 1] = value;
    if (4 * this.size <= this.pairs.length) return;

    const crowded = this.pairs;
    this.pairs = new Int32Array(2 * crowded.length);
    this.size = 0;
    for (let old = 0; old < crowded.length; old += 2)
      if (crowded[old] !== 0) this.set(crowded[old]!, crowded[old + 1]!);
  }

  clear(): void {
    this.pairs = new Int32Array(2 * FIRST_SLOTS);
    this.size = 0;
  }

  /** The key's slot, or the free one that it would take. */
  private placeOf(key: number): number {
    const { pairs } = this;
    const mask = pairs.length - 2;
    let at = (Math.imul(key, 0x9e3779b1) >>> Math.clz32(mask)) & mask;
    while (pairs[at] !== key && pairs[at] !== 0) at = (at + 2) & mask;
    return at;
  }
}
