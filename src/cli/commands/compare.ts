import { tmpdir } from 'node:os';
import { compareRuns } from '../../analysis/movement/compare-runs.js';
import { formatSen, groupDigits, parseSen, sumOf } from '../../common/money.js';
import { csvLine } from '../../report/csv.js';
import { Workbench } from '../../run/workbench.js';
import { readDatabase } from '../../store/open.js';
import { namedRun, requireComplete } from '../../store/runs.js';
import { BOOKED_SCOPE } from '../../valuation/booked.js';
import { type Movement, type MovementStep, STEPS, type StepAmount } from '../../valuation/movement.js';
import { type Block, type DatabaseFlags, print, signed, table } from '../print.js';
import { watched } from '../watch.js';

const CHANGES_SHOWN = 20;

export default async function compare(opening: string, closing: string, flags: DatabaseFlags): Promise<void> {
  const movement = await watched(flags, (options) =>
    readDatabase(flags.db, (db) => {
      const [from, to] = [requireComplete(namedRun(db, opening)), requireComplete(namedRun(db, closing))];
      return Workbench.use(options, tmpdir(), (bench) => compareRuns(db, bench, from, to));
    }),
  );
  await print(
    flags,
    { ...movement, booked_scope: BOOKED_SCOPE },
    { table: () => readable(movement), csv: () => csv(movement) },
  );
}

/** A line for each step. Those of the booked total come last, with no product. */
function csv({ steps, booked }: Movement): string {
  const lines = [...steps, ...booked.map((step) => ({ method: 'booked', product: '', ...step }))];
  return [
    ['method', 'product', 'step', 'policies', 'amount'],
    ...lines.map((line) => [line.method, line.product, line.step, line.policies, line.amount]),
  ]
    .map(csvLine)
    .join('');
}

function readable({ opening, closing, steps, booked, movers, changed_identity: changed }: Movement): Block[] {
  return [
    `Movement from run ${opening.run} (${opening.valuation_date}) to run ${closing.run} (${closing.valuation_date}), in rupiah`,
    `Booked liability. ${BOOKED_SCOPE}\n${table(['step', 'policies', 'amount'], booked.flatMap(stepRows))}`,
    ...[...new Set(steps.map(({ method }) => method))].map((method) =>
      methodTable(
        method,
        steps.filter((step) => step.method === method),
      ),
    ),
    movers.length > 0 &&
      `Policies whose booked reserve moved most\n${table(
        ['policy_id', 'product', 'event', 'opening', 'closing', 'change'],
        movers.map((mover) => [
          mover.policy_id,
          mover.product,
          mover.event,
          groupDigits(mover.opening),
          groupDigits(mover.closing),
          signed(mover.change),
        ]),
      )}`,
    changed.policies > 0 &&
      `Survivors whose birth date, sex, issue date or issue age changed: ${groupDigits(changed.policies)}\n${table(
        ['policy_id', 'column', 'opening', 'closing'],
        changed.changes.slice(0, CHANGES_SHOWN).map(Object.values),
      )}`,
  ];
}

function stepRows({ step, policies, amount, detail = {} }: StepAmount): string[][] {
  const isLevel = step === 'opening' || step === 'closing';
  return [
    [step, groupDigits(policies), isLevel ? groupDigits(amount) : signed(amount)],
    ...Object.entries(detail)
      .filter(([, part]) => part.policies > 0 || Number(part.amount) !== 0)
      .map(([name, part]) => [`  ${name}`, groupDigits(part.policies), signed(part.amount)]),
  ];
}

/** A row for each product. Steps that are 0 for all of them are left out. */
function methodTable(method: string, lines: readonly MovementStep[]): string {
  const steps = STEPS.filter(
    (step) =>
      step === 'opening' || step === 'closing' || lines.some((line) => line.step === step && Number(line.amount) !== 0),
  );
  const row = (name: string, some: readonly MovementStep[]) => [
    name,
    ...steps.map((step) =>
      groupDigits(
        formatSen(
          sumOf(
            some.filter((line) => line.step === step),
            (line) => parseSen(line.amount),
          ),
        ),
      ),
    ),
  ];
  const rows = lines
    .filter(({ step }) => step === 'opening')
    .map(({ product, only_in }) =>
      row(
        only_in ? `${product} (${only_in} run only)` : product,
        lines.filter((line) => line.product === product),
      ),
    );
  return table([method, ...steps], rows.length > 1 ? [...rows, row('all products', lines)] : rows);
}
