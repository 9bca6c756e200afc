import type { Method } from '../../actuarial/methods.js';
import { ExactSum } from '../../common/money.js';
import { ENTRIES, type Entry, placeOf } from './entries.js';

/** A policy's reserves at one stage, in sen of its product's currency. */
export interface Holding {
  readonly product: string;
  /** For each of the ledger's methods, its place after `first` in `amounts`; -1 where that stage lacks it. */
  readonly places: readonly number[];
  readonly amounts: ArrayLike<unknown>;
  readonly first: number;
}

/** NaN where the holding has none. */
export function amountOf({ places, amounts, first }: Holding, method: number): number {
  const place = places[method]!;
  return place < 0 ? Number.NaN : ((amounts[first + place] as number | null) ?? Number.NaN);
}

class Posting extends ExactSum {
  policies = 0;
}

/** What each entry adds to each method and product. */
export class Ledger {
  readonly methods: readonly Method[];
  private readonly postings = new Map<string, Posting[]>();

  constructor(methods: readonly Method[]) {
    this.methods = methods;
  }

  placesOf(methods: readonly Method[]): number[] {
    return this.methods.map((method) => methods.indexOf(method));
  }

  /** Books the change of a policy from one holding to the next. It has none before it comes and after it leaves. */
  move(entry: Entry, policies: number, from: Holding | undefined, to: Holding | undefined): void {
    if (from && to && from.product !== to.product) {
      this.move(entry, policies, from, undefined);
      this.move(entry, policies, undefined, to);
      return;
    }
    const postings = this.postingsOf((from ?? to)!.product);
    const first = placeOf(entry) * this.methods.length;
    for (let method = 0; method < this.methods.length; method++) {
      const before = from ? amountOf(from, method) : Number.NaN;
      const after = to ? amountOf(to, method) : Number.NaN;
      if (Object.is(before, after)) continue;
      const posting = postings[first + method]!;
      posting.policies += policies;
      posting.add(after || 0);
      posting.add(-before || 0);
    }
  }

  posted(entry: Entry, method: Method, product: string): { policies: number; sen: bigint } {
    const { policies, total } =
      this.postingsOf(product)[placeOf(entry) * this.methods.length + this.methods.indexOf(method)]!;
    return { policies, sen: total };
  }

  private postingsOf(product: string): Posting[] {
    let postings = this.postings.get(product);
    if (!postings) {
      postings = Array.from({ length: ENTRIES.length * this.methods.length }, () => new Posting());
      this.postings.set(product, postings);
    }
    return postings;
  }
}
