import { discountFactor, type SpotCurve } from '../interest.js';

/** Discount factors to the end of the current policy month and each later one, shared by many policies. */
export class Discounting {
  /** Entry i is for time (i + 1 − share)/12. */
  plain: Float64Array = new Float64Array(0);
  /** The same, grown by expense inflation. */
  inflated: Float64Array = new Float64Array(0);
  private readonly curve: SpotCurve;
  private readonly inflation: number;
  private readonly share: number;

  constructor(curve: SpotCurve, inflation: number, share: number) {
    this.curve = curve;
    this.inflation = inflation;
    this.share = share;
  }

  /** Makes sure that there are factors for `months` months. */
  reach(months: number): this {
    const known = this.plain.length;
    if (months <= known) return this;
    const plain = new Float64Array(months + 60);
    const inflated = new Float64Array(plain.length);
    plain.set(this.plain);
    inflated.set(this.inflated);
    const growth = Math.log1p(this.inflation);
    for (let i = known; i < plain.length; i++) {
      const years = (i + 1 - this.share) / 12;
      plain[i] = discountFactor(this.curve, years);
      inflated[i] = plain[i]! * Math.exp(growth * years);
    }
    this.plain = plain;
    this.inflated = inflated;
    return this;
  }
}
