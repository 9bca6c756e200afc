import { expect, test } from 'vitest';
import { loadCurve } from '../../src/input/curve.js';
import { refusal, saved } from './read.js';
import { STYLE, workbook } from './workbook.js';

test.each([
  'term,rate\n10,0.067\n0.5,0.059',
  'Kurva IBPA\nTenor (tahun);Suku Bunga\n0,5;5,9%\n10;6,7%\nSumber: PHEI',
  'Term (months),Spot rate (%)\n6,5.9\n120,6.7',
  'Maturity,Yield\n6M,5.9%\n10Y,6.7%',
  'term,rate\n5E-01,5.9E-02\n1E+01,6.7E-02',
  workbook({
    Kurva: [
      ['Tenor', 'Rate %'],
      [0.5, { value: 0.059, style: STYLE.percent }],
      [10, 6.7],
    ],
  }),
])('a curve is read in any form (%#)', async (file) => {
  expect((await loadCurve(saved(file))).points).toEqual([
    { term: 0.5, rate: 0.059 },
    { term: 10, rate: 0.067 },
  ]);
});

test.each([
  ['term,rate\n1,5.9', /^job: .*line 2: .*Write it as 5.9%/],
  ['term,rate (%)\n1,0.059', /look like fractions/],
  ['term,rate\n1,0.05\n1.0,0.06', /line 3: .*also on line 2/],
  ['term,rate\n1,', /line 2: the rate ""/],
  ['term,rate\n-1,0.05', /the term "-1"/],
  ['term,rate\n1,5,9%', /3 cells/],
  ['term,spot,yield\n1,0.05,0.06', /same column/],
  ['term,forward rate\n1,0.05', /no header/],
])('%j is refused', async (file, message) => {
  expect(await refusal(loadCurve(saved(file)))).toMatch(message);
});
