/** How a row ends. Databases store the position: add at the end, never reorder. */
export const OUTCOMES = [
  'valued',
  'rejected',
  'lapsed',
  'surrendered',
  'claimed',
  'matured',
  'cancelled',
  'not_yet_issued',
  'expired',
  'zero_count',
] as const;

export type Outcome = (typeof OUTCOMES)[number];
export type Exclusion = Exclude<Outcome, 'valued' | 'rejected'>;

export const VALUED = 0;
export const REJECTED = 1;

export const isExcluded = (outcome: number): boolean => outcome > REJECTED;
