import type { Basis } from '../actuarial/basis.js';
import type { CalendarDate } from '../actuarial/calendar.js';
import { isFormulaMethod, isProjectedMethod, type Method } from '../actuarial/methods.js';
import type { AgeBasis, ProductTerms } from '../actuarial/product.js';
import type { FloorLevel, Line } from './job.js';

export interface BasisBand {
  /** Absent on a band with no end. */
  readonly issuedBefore?: CalendarDate;
  readonly basis: string;
}

export interface ProductModel {
  readonly name: string;
  readonly terms: ProductTerms;
  readonly ageBasis: AgeBasis;
  /** In order of date. */
  readonly bands: readonly BasisBand[];
  /** Those of the job's methods that apply to it, in the job's order. */
  readonly methods: readonly Method[];
  /** The methods that may enter the booked liability: one for a long-term product, all for the others. */
  readonly bookable: readonly Method[];
  readonly currency: string;
  /** Rupiah per unit, as typed. */
  readonly exchangeRate: string;
  readonly line: Line;
}

/** A job in the terms of the mathematics: plain JSON data that a worker can value policies from. */
export interface Model {
  readonly methods: readonly Method[];
  readonly floors: { readonly formula: FloorLevel; readonly gpv: FloorLevel };
  /** By name. */
  readonly products: readonly ProductModel[];
  readonly bases: Readonly<Record<string, Basis>>;
}

export function floorLevel(model: Model, method: Method): FloorLevel {
  return isProjectedMethod(method) ? model.floors.gpv : model.floors.formula;
}

/** The position of the band that an issue date falls in, or -1. */
export function bandOf(bands: readonly BasisBand[], issueDate: CalendarDate): number {
  for (let band = 0; band < bands.length; band++) {
    const { issuedBefore } = bands[band]!;
    if (issuedBefore === undefined || issueDate < issuedBefore) return band;
  }
  return -1;
}

/** Whether valuing the product by these methods needs its formula basis. */
export function needsFormulaBasis(terms: ProductTerms, methods: readonly Method[]): boolean {
  return methods.some((method) =>
    isProjectedMethod(method) ? terms.surrender?.of === 'net_level' : isFormulaMethod(method),
  );
}
