import { elapsed } from '../../actuarial/calendar.js';
import { isFormulaMethod, isProjectedMethod, type Method } from '../../actuarial/methods.js';
import type { Mortality } from '../../actuarial/mortality.js';
import { CadanganError } from '../../common/errors.js';
import { formatSen, roundToSen, sumOf } from '../../common/money.js';
import { BLANK, COLUMNS, type PolicyBatch } from '../../input/portfolio/batch.js';
import { buildModel } from '../../job/build-model.js';
import type { Connection } from '../../store/connection.js';
import { findPolicy, loadPolicies } from '../../store/policies.js';
import { loadPortfolio } from '../../store/portfolios.js';
import { loadReserves, rejectsOf, requireAllReserves } from '../../store/reserves.js';
import type { StoredRun } from '../../store/run-record.js';
import { requireComplete } from '../../store/runs.js';
import { BookValuer } from '../../valuation/book-valuer.js';
import { cellText } from '../../valuation/cell-text.js';
import { OUTCOMES, VALUED } from '../../valuation/outcome.js';
import { anonymous } from '../../valuation/policy-columns.js';
import { policyAt, policyCountAt } from '../../valuation/row.js';
import type { Account, Explanation, MethodExplanation, Subject } from './explanation.js';
import { formulaAccount } from './formula-account.js';
import { projectionAccount } from './projection-account.js';
import { shortTermAccount } from './short-term-account.js';

/** How one policy's figures arise, from the database alone. A rejected policy can be explained in a failed run too. */
export function explainPolicy(db: Connection, run: StoredRun, policyId: string, monthly = false): Explanation {
  const portfolioId = run.portfolioId ?? requireComplete(run).portfolioId;
  const positions = findPolicy(db, portfolioId, policyId);
  if (positions.length === 0) {
    throw new CadanganError(
      'job',
      `Run ${run.id} has no policy "${policyId}". Ids are kept exactly: mind capitals and leading zeros.`,
    );
  }
  const row = { firstPosition: positions[0]!, size: 1 };
  const { file } = loadPortfolio(db, portfolioId).shards.findLast((shard) => shard.firstPosition <= row.firstPosition)!;
  const batch = loadPolicies(db, portfolioId, { ...row, file });
  const cells = COLUMNS.map((column) => [column, cellText(batch, 0, column)]);
  const head = {
    run: run.id,
    valuation_date: run.job.spec.valuation_date,
    policy_id: policyId,
    file: run.files[file]!.file,
    line: batch.line[0]!,
    policy: Object.fromEntries(cells.filter(([, text]) => text !== '')),
  };

  const faults = positions
    .flatMap((firstPosition) => [...rejectsOf(db, run.id, { firstPosition, size: 1 })])
    .map(({ file, policyId: _, ...fault }) => ({ file: run.files[file]!.file, ...fault }));
  if (faults.length > 0) return { ...head, outcome: 'rejected', reason: 'rejected', faults, methods: [] };

  const { outcomes, amounts } = requireAllReserves(
    loadReserves(db, requireComplete(run).id, row, run.job.spec.methods),
    run.id,
  );
  if (outcomes[0] !== VALUED) return { ...head, outcome: 'excluded', reason: OUTCOMES[outcomes[0]!], methods: [] };
  return { ...head, outcome: 'valued', ...explainValued(run, batch, amounts, monthly) };
}

function explainValued(
  run: StoredRun,
  batch: PolicyBatch,
  stored: Float64Array,
  monthly: boolean,
): Pick<Explanation, 'valued_on' | 'methods'> {
  const { product, columns, floored, valuerFor } = new BookValuer(buildModel(run.job)).product(
    cellText(batch, 0, 'product'),
  )!;
  const policy = policyAt(anonymous(batch), 0, product);
  const valuer = valuerFor(policy.issueDate)!;
  const count = policyCountAt(batch, 0);
  const subject = { valuer, policy, date: run.date, money: (amount: number) => formatSen(roundToSen(amount * count)) };
  const { whole: duration, share: fraction } = elapsed(policy.issueDate, run.date, 12);
  const formula = product.methods.some(isFormulaMethod) && valuer.basis.formula;
  const projectedOn = valuer.assumptions && valuer.basis.gpv!.mortality;
  return {
    valued_on: {
      kind: product.terms.kind,
      currency: product.currency,
      basis: valuer.basisName,
      ...(formula && { interest: formula.interest, mortality: describe(formula.mortality), timing: formula.timing }),
      ...(projectedOn && { gpv_mortality: describe(projectedOn) }),
      ...(policy.issueAge !== BLANK && { issue_age: policy.issueAge, attained_age: policy.issueAge + duration }),
      duration,
      fraction,
      policy_count: count,
    },
    methods: product.methods.map((method, place) => {
      const { parts, ...account } = accountOf(method, subject, monthly);
      const sen = stored[columns[place]!]!;
      const tolerance = 2 + 1e-9 * policy.sumAssured * count;
      return {
        method,
        reserve: formatSen(sen),
        parts: reconcile(parts, count, floored[place]!, sen, tolerance),
        ...account,
      };
    }),
  };
}

function describe({ name, scale, ageShift }: Mortality): string {
  return [name, ...(scale === 1 ? [] : [`scale ${scale}`]), ...(ageShift === 0 ? [] : [`age shift ${ageShift}`])].join(
    ', ',
  );
}

function accountOf(method: Method, subject: Subject, monthly: boolean): Account {
  if (isFormulaMethod(method)) return formulaAccount(method, subject);
  return isProjectedMethod(method) ? projectionAccount(method, subject, monthly) : shortTermAccount(method, subject);
}

/** Rounds the parts to the row's sen, and names what is left to the stored figure. More than rounding is `unexplained`. */
function reconcile(
  parts: Account['parts'],
  count: number,
  isFloored: boolean,
  stored: number,
  tolerance: number,
): MethodExplanation['parts'] {
  const rounded = Object.entries(parts).map(([part, amount]) => ({ part, sen: BigInt(roundToSen(amount * count)) }));
  const unfloored = sumOf(rounded, ({ sen }) => sen);
  if (isFloored) rounded.push({ part: 'floor', sen: unfloored < 0n ? -unfloored : 0n });
  const left = BigInt(stored) - sumOf(rounded, ({ sen }) => sen);
  if (left !== 0n)
    rounded.push({
      part: Math.abs(Number(left)) <= tolerance + rounded.length / 2 ? 'rounding' : 'unexplained',
      sen: left,
    });
  return rounded.map(({ part, sen }) => ({ part, amount: formatSen(sen) }));
}
