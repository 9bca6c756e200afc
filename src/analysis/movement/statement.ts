import type { Method } from '../../actuarial/methods.js';
import { CadanganError } from '../../common/errors.js';
import { formatSen, parseSen, sumOf } from '../../common/money.js';
import type { ProductModel } from '../../job/model.js';
import { bookedOf } from '../../valuation/booked.js';
import { type Movement, STEPS, type StepAmount } from '../../valuation/movement.js';
import { policiesInForce } from '../../valuation/tally.js';
import { toRupiah } from '../../valuation/totals.js';
import { ENTRIES, entriesOf, placeOf } from './entries.js';
import type { Ledger } from './ledger.js';
import type { Side } from './side.js';

/**
 * A total in rupiah at the opening and after each entry. Steps are differences of these levels,
 * so they add up with no residual although every conversion is rounded.
 */
interface Walk {
  readonly levels: readonly bigint[];
  /** By entry. */
  readonly policies: readonly number[];
  readonly inForce: readonly [opening: number, closing: number];
}

interface Line extends Walk {
  readonly method: Method;
  readonly product: string;
}

/** Turns the ledger into steps in rupiah: by method and product, and for the booked total. */
export function statementOf(ledger: Ledger, opening: Side, closing: Side): Pick<Movement, 'steps' | 'booked'> {
  const products = [
    ...new Set([opening, closing].flatMap(({ model }) => model.products.map(({ name }) => name))),
  ].sort();
  const lines = ledger.methods.flatMap((method) =>
    products
      .filter(
        (product) =>
          opening.total(method, product) || closing.total(method, product) || wasPostedTo(ledger, method, product),
      )
      .map((product) => lineOf(ledger, opening, closing, method, product)),
  );
  return {
    steps: lines.flatMap(({ method, product, ...walk }) => {
      const [inOpening, inClosing] = [opening, closing].map(
        (side) => side.product(product)?.methods.includes(method) ?? false,
      );
      const mark = inOpening === inClosing ? {} : ({ only_in: inOpening ? 'opening' : 'closing' } as const);
      return stepsOf(walk).map((step) => ({ method, product, ...step, ...mark }));
    }),
    booked: stepsOf(bookedWalk(lines, opening, closing)),
  };
}

function wasPostedTo(ledger: Ledger, method: Method, product: string): boolean {
  return ENTRIES.some(([, entry]) => ledger.posted(entry, method, product).policies > 0);
}

function lineOf(ledger: Ledger, opening: Side, closing: Side, method: Method, product: string): Line {
  const closingRate = closing.product(product)?.exchangeRate;
  const openingRate =
    opening.product(product)?.exchangeRate ??
    opening.run.job.spec.exchange_rates[closing.product(product)!.currency] ??
    closingRate!;
  let level = opening.reserve(method, product);
  const levels = [toRupiah(level, openingRate)];
  for (const [, entry] of ENTRIES) {
    level += ledger.posted(entry, method, product).sen;
    if (entry === 'floor') level += closing.productFloor(method, product) - opening.productFloor(method, product);
    levels.push(toRupiah(level, entry === 'exchange_rate' ? (closingRate ?? openingRate) : openingRate));
  }
  if (level !== closing.reserve(method, product)) {
    const cure = `Run \`cadangan verify\` on runs ${opening.run.id} and ${closing.run.id}.`;
    throw new CadanganError(
      'failure',
      `The stored ${method} reserves of ${product} do not add up to its stored totals. ${cure}`,
    );
  }
  const inForce = (side: Side) => side.total(method, product)?.policies ?? 0;
  const policies = ENTRIES.map(([, entry]) => ledger.posted(entry, method, product).policies);
  return { method, product, levels, policies, inForce: [inForce(opening), inForce(closing)] };
}

/** A change of booked method counts under the other changes of basis. */
function bookedWalk(lines: readonly Line[], opening: Side, closing: Side): Walk {
  const productsOf = (first: Side, second: Side): ProductModel[] => [
    ...first.model.products,
    ...second.model.products.filter(({ name }) => !first.product(name)),
  ];
  const [before, after] = [productsOf(opening, closing), productsOf(closing, opening)];
  const bookings = Array.from({ length: ENTRIES.length + 1 }, (_, level) => {
    const totals = lines.map(({ method, product, levels, policies }) => ({
      method,
      product,
      policies: policies[level - 1] ?? 0,
      reserve_idr: formatSen(levels[level]!),
    }));
    return bookedOf(level <= placeOf('other') ? before : after, totals);
  });
  return {
    levels: bookings.map(({ total }) => parseSen(total)),
    policies: bookings.slice(1).map((booking) => {
      // A unit-linked policy is in two lines.
      const byProduct = new Map<string, number>();
      for (const { product, policies, booked } of booking.lines) {
        if (booked) byProduct.set(product, Math.max(policies, byProduct.get(product) ?? 0));
      }
      return [...byProduct.values()].reduce((sum, policies) => sum + policies, 0);
    }),
    inForce: [policiesInForce(opening.run.tally), policiesInForce(closing.run.tally)],
  };
}

function stepsOf({ levels, policies, inForce }: Walk): StepAmount[] {
  return STEPS.map((step) => {
    if (step === 'opening') return { step, policies: inForce[0], amount: formatSen(levels[0]!) };
    if (step === 'closing') return { step, policies: inForce[1], amount: formatSen(levels.at(-1)!) };
    const parts = entriesOf(step).map((entry) => {
      const place = placeOf(entry);
      return { entry, policies: policies[place]!, sen: levels[place + 1]! - levels[place]! };
    });
    const counts = parts.map((part) => part.policies);
    // One policy can be in every part of a change of basis, but leaves or comes only once.
    const count = step === 'basis_change' ? Math.max(...counts) : counts.reduce((sum, some) => sum + some);
    const detail = Object.fromEntries(
      parts.map((part) => [part.entry, { policies: part.policies, amount: formatSen(part.sen) }]),
    );
    return {
      step,
      policies: count,
      amount: formatSen(sumOf(parts, (part) => part.sen)),
      ...(parts.length > 1 && { detail }),
    };
  });
}
