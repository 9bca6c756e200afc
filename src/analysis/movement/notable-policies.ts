import { isoDate } from '../../actuarial/calendar.js';
import type { Method } from '../../actuarial/methods.js';
import { SEXES } from '../../actuarial/policy.js';
import { formatSen } from '../../common/money.js';
import { BLANK, type PolicyBatch } from '../../input/portfolio/batch.js';
import type { OpeningRow } from '../../store/counterparts.js';
import { cellText } from '../../valuation/cell-text.js';
import type { ChangedIdentity, Movement, Mover } from '../../valuation/movement.js';
import { amountOf, type Holding } from './ledger.js';
import type { Side } from './side.js';

const MOVERS_LISTED = 20;
const CHANGES_LISTED = 1000;

const IDENTITY = [
  { column: 'birth_date', field: 'birthDate', opening: 5, show: isoDate },
  { column: 'sex', field: 'sex', opening: 6, show: (sex: number) => SEXES[sex]! },
  { column: 'issue_date', field: 'issueDate', opening: 7, show: isoDate },
  { column: 'issue_age', field: 'issueAge', opening: 8, show: String },
] as const;

/** A policy's booked reserve on one side, in rupiah sen. */
function bookedReserve({ run, model }: Side, methods: readonly Method[]): (holding: Holding | undefined) => number {
  const products = new Map(
    model.products.map(({ name, exchangeRate }) => {
      const lines = run.findings.booked.lines.filter((line) => line.booked && line.product === name);
      return [name, { rate: Number(exchangeRate), booked: lines.map((line) => methods.indexOf(line.method)) }];
    }),
  );
  return (holding) => {
    if (!holding) return 0;
    const { rate, booked } = products.get(holding.product)!;
    let sen = 0;
    for (const method of booked) sen += amountOf(holding, method);
    return Math.round(sen * rate);
  };
}

/** Keeps the policies that moved most, and the survivors whose identity changed. */
export class NotablePolicies {
  private readonly openingReserve: (holding: Holding | undefined) => number;
  private readonly closingReserve: (holding: Holding | undefined) => number;
  private readonly movers: { size: number; mover: Mover }[] = [];
  private readonly changes: ChangedIdentity[] = [];
  private changedPolicies = 0;

  constructor(opening: Side, closing: Side, methods: readonly Method[]) {
    this.openingReserve = bookedReserve(opening, methods);
    this.closingReserve = bookedReserve(closing, methods);
  }

  weigh(from: Holding | undefined, to: Holding | undefined, policyId: () => string): void {
    const [before, after] = [this.openingReserve(from), this.closingReserve(to)];
    const size = Math.abs(after - before);
    if (!(size > (this.movers[MOVERS_LISTED - 1]?.size ?? 0))) return;
    const mover: Mover = {
      policy_id: policyId(),
      product: (to ?? from)!.product,
      event: from && to ? 'survivor' : from ? 'exit' : 'new',
      opening: formatSen(before),
      closing: formatSen(after),
      change: formatSen(BigInt(after) - BigInt(before)),
    };
    this.movers.push({ size, mover });
    this.movers.sort((a, b) => b.size - a.size).splice(MOVERS_LISTED);
  }

  compareIdentity(before: OpeningRow, batch: PolicyBatch, row: number): void {
    let changed = false;
    for (const { column, field, opening, show } of IDENTITY) {
      if (before[opening] === batch[field][row]) continue;
      changed = true;
      if (this.changes.length >= CHANGES_LISTED) break;
      const was = before[opening] === BLANK ? '' : show(before[opening]);
      this.changes.push({
        policy_id: cellText(batch, row, 'policy_id'),
        column,
        opening: was,
        closing: cellText(batch, row, column),
      });
    }
    if (changed) this.changedPolicies++;
  }

  get found(): Pick<Movement, 'movers' | 'changed_identity'> {
    return {
      movers: this.movers.map(({ mover }) => mover),
      changed_identity: { policies: this.changedPolicies, changes: this.changes },
    };
  }
}
