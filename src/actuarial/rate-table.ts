/** Yearly death rates by attained age, from `firstAge` to the table's last age. A null is a rate the table lacks. */
export interface UltimateRates {
  readonly firstAge: number;
  readonly rates: readonly (number | null)[];
}

/** `rates[issue age - firstAge][policy year - 1]`. A null is a rate the table lacks. */
export interface SelectRates {
  readonly firstAge: number;
  readonly rates: readonly (readonly (number | null)[])[];
}

/** One sex's rates. */
export interface RateTable {
  readonly ultimate?: UltimateRates;
  readonly select?: SelectRates;
}
