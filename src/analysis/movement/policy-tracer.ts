import { addMonths } from '../../actuarial/calendar.js';
import type { PolicyBatch } from '../../input/portfolio/batch.js';
import { FIRST_AMOUNT, type OpeningRow } from '../../store/counterparts.js';
import { MISSING } from '../../store/reserves.js';
import { cellText } from '../../valuation/cell-text.js';
import { OUTCOMES, type Outcome, VALUED } from '../../valuation/outcome.js';
import { policyCountAt } from '../../valuation/row.js';
import type { ShardFigures } from '../../valuation/shard-task.js';
import type { Entry } from './entries.js';
import { type Holding, Ledger } from './ledger.js';
import { NotablePolicies } from './notable-policies.js';
import type { Side } from './side.js';

const REINSTATED_FROM: readonly Outcome[] = ['lapsed', 'surrendered', 'claimed', 'matured', 'cancelled', 'expired'];

/** A shard of the closing run, with its figures at each stage and at the end. */
export interface ClosingShard {
  readonly batch: PolicyBatch;
  readonly stages: readonly { readonly entry: Entry; readonly figures: ShardFigures }[];
  readonly figures: ShardFigures;
}

/** Follows each policy from its opening reserves to its closing ones, and books every change to its entry. */
export class PolicyTracer {
  readonly ledger: Ledger;
  readonly notable: NotablePolicies;
  private readonly opening: Side;
  private readonly closing: Side;
  private readonly openingPlaces: number[];
  private readonly closingPlaces: number[];
  /** For each opening row, the outcome of its counterpart: the one byte a policy that a comparison keeps in memory. */
  private readonly fates: Uint8Array;

  constructor(opening: Side, closing: Side, openingRows: number) {
    this.opening = opening;
    this.closing = closing;
    this.ledger = new Ledger([...new Set([...closing.model.methods, ...opening.model.methods])]);
    this.notable = new NotablePolicies(opening, closing, this.ledger.methods);
    this.openingPlaces = this.ledger.placesOf(opening.model.methods);
    this.closingPlaces = this.ledger.placesOf(closing.model.methods);
    this.fates = new Uint8Array(openingRows).fill(MISSING);
  }

  traceClosing(shard: ClosingShard, counterparts: readonly OpeningRow[]): void {
    const { batch, figures } = shard;
    const openingOf = new Array<OpeningRow | undefined>(batch.size);
    for (const counterpart of counterparts) {
      const row = counterpart[0] as number;
      openingOf[row] = counterpart;
      this.fates[counterpart[1]] = figures.outcomes[row]!;
    }
    for (let row = 0; row < batch.size; row++) {
      if (figures.outcomes[row] === VALUED) this.traceValued(shard, row, openingOf[row]);
    }
  }

  /** The opening rows from `first` on that are not valued at the closing. Ask only once all of the closing is traced. */
  leavers(first: number, size: number): number[] {
    const positions: number[] = [];
    for (let position = first; position < first + size; position++)
      if (this.fates[position] !== VALUED) positions.push(position);
    return positions;
  }

  traceExit(row: OpeningRow): void {
    const [id, position, outcome, product, policies, , , issueDate, , termMonths] = row;
    if (outcome !== VALUED) return;
    // An extract usually drops a policy whose term has ended, which is no sign of a short one.
    const hasExpired =
      termMonths > 0 &&
      this.opening.product(product)!.terms.kind !== 'whole_life' &&
      addMonths(issueDate, termMonths) <= this.closing.run.date;
    const fate = OUTCOMES[this.fates[position]!] as Exclude<Outcome, 'valued'> | undefined;
    const holding = this.openingHolding(row);
    this.ledger.move(fate ?? (hasExpired ? 'expired' : 'missing'), policies, holding, undefined);
    this.notable.weigh(holding, undefined, () => String(id));
  }

  private traceValued({ batch, stages, figures }: ClosingShard, row: number, before: OpeningRow | undefined): void {
    const product = batch.productNames[batch.product[row]!]!;
    const policies = policyCountAt(batch, row);
    const last = {
      product,
      places: this.closingPlaces,
      amounts: figures.amounts,
      first: row * this.closing.model.methods.length,
    };
    const first = before?.[2] === VALUED ? this.openingHolding(before) : undefined;
    this.notable.weigh(first, last, () => cellText(batch, row, 'policy_id'));
    if (!first) {
      this.ledger.move(this.arrival(batch.issueDate[row]!, before), policies, undefined, last);
      return;
    }

    this.notable.compareIdentity(before!, batch, row);
    let holding = first;
    for (const stage of stages) {
      // A stage that cannot value the policy (say, one renewed after the opening date) leaves its change to the next.
      if (stage.figures.outcomes[row] !== VALUED) continue;
      const next = {
        product,
        places: this.openingPlaces,
        amounts: stage.figures.amounts,
        first: row * this.opening.model.methods.length,
      };
      this.ledger.move(stage.entry, policies, holding, next);
      holding = next;
    }
    const wasRevalued = holding !== first;
    this.ledger.move(wasRevalued ? 'other' : 'policy_changes', policies, holding, last);
  }

  private arrival(issueDate: number, before: OpeningRow | undefined): Entry {
    if (before && REINSTATED_FROM.includes(OUTCOMES[before[2]]!)) return 'reinstatements';
    return issueDate > this.opening.run.date ? 'new' : 'issued_earlier';
  }

  private openingHolding(row: OpeningRow): Holding {
    return { product: row[3], places: this.openingPlaces, amounts: row, first: FIRST_AMOUNT };
  }
}
