# A month-end valuation of a small Indonesian book. It books gpv and shows the formula methods beside it.
#
# EVERY ASSUMPTION HERE IS ILLUSTRATIVE, and the portfolio is synthetic. Put your company's own in their place.
# Paths are relative to this file. A rate is 0.0625 or 6.25%.

name: month-end
valuation_date: 2026-11-30 # from cron: last_month_end
portfolio: portfolio.csv # from cron: extracts/{yyyy}-{mm}.csv
database: cadangan.db
output: out/{date}
language: en # of report.html; id for Indonesian
max_rejects: 0 # one bad row fails the run, so a liability is never silently short

methods:
  # Gross premium valuation: the statutory premium reserve, and the same without margins.
  - gpv
  - gpv_best_estimate
  # Formula methods, as cross-checks. There are also fackler, fpt, illinois, commissioners, canadian and new_jersey.
  - net_level
  - zillmer
  - premium_sufficiency
  # Short-term and unit-linked business.
  - unearned_premium
  - unexpired_risk
  - fund_value

negative_reserves: { formula: policy, gpv: product }
exchange_rates: { USD: 16250 }

# Fail the run if the book moves more than this from the previous period.
guards: { max_policy_change: 15%, max_booked_change: 15% }

scenarios:
  rates_down: { interest: -1% }
  rates_up: { interest: 1% }
  mortality_up: { mortality: 10% }
  lapse_up: { lapse: 25% }
  lapse_down: { lapse: -25% }
  expenses_up: { expenses: 10% }

bases:
  rupiah:
    interest: 6.25%
    mortality: tmi4-2019 # `cadangan tables` lists the bundled tables; a path names your own
    zillmer: { quota: 3% }
    loadings: &loadings { acquisition: 3%, collection: 3%, maintenance: 0.1%, paid_up_maintenance: 0.05% }
    gpv: &rupiah_gpv
      mortality: { table: tmi4-2019, scale: 90% }
      discount: &rupiah_curve { 1: 5.9%, 5: 6.3%, 10: 6.7%, 30: 7% } # spot rates by term
      lapse: [15%, 10%, 7%, 5%] # by policy year; the last repeats
      commission: [30%, 10%, 5%, 0]
      expenses: { per_policy: 150000, per_claim: 500000, of_premium: 2%, inflation: 3% }
      margins: { mortality: 10%, lapse: -15%, expenses: 10%, interest: -0.25% }
    short_term: { commission: 15%, loss_ratio: 60%, expense_ratio: 10% }

  # Older policies keep the formula basis they were priced on. Their gpv is on today's assumptions.
  rupiah_before_2020:
    interest: 7%
    mortality: { table: tmi4-2019, scale: 110% }
    zillmer: { quota: 3% }
    loadings: *loadings
    gpv: *rupiah_gpv

  # For an annuity it is longer life that costs more, so the mortality margin is negative.
  annuitant:
    gpv:
      mortality: { table: tmi4-2019, scale: 80% }
      discount: *rupiah_curve
      expenses: { per_policy: 200000, inflation: 3% }
      margins: { mortality: -10%, expenses: 10%, interest: -0.25% }

  # A basis's amounts are in the currency of its products.
  dollar:
    interest: 3.5%
    mortality: tmi4-2019
    zillmer: { quota: 3% }
    loadings: *loadings
    gpv:
      mortality: { table: tmi4-2019, scale: 90% }
      discount: { 1: 3.9%, 10: 4.4%, 30: 4.8% }
      lapse: [10%, 6%, 4%]
      commission: [20%, 5%, 0]
      expenses: { per_policy: 12, per_claim: 40, of_premium: 2%, inflation: 2% }
      margins: { mortality: 10%, lapse: -15%, expenses: 10%, interest: -0.25% }

products:
  BERJANGKA: # term
    kind: term
    basis: &by_issue_date [{ issued_before: 2020-01-01, use: rupiah_before_2020 }, { use: rupiah }]
  DWIGUNA: # endowment
    kind: endowment
    basis: *by_issue_date
    surrender_value: &cash_value { of: net_level, share: [0, 0, 70%, 90%] }
  DWIGUNA_USD:
    kind: endowment
    basis: dollar
    currency: USD
    surrender_value: *cash_value
  SEUMUR_HIDUP: # whole life
    kind: whole_life
    basis: *by_issue_date
    age_basis: nearest_birthday
    surrender_value: *cash_value
  BEASISWA: # education plan, paid in stages
    kind: endowment
    basis: rupiah
    survival_benefits: { 6: 10%, 12: 20%, 15: 30% }
    maturity_benefit: 40%
    surrender_value: *cash_value
  JIWA_KREDIT: # credit life
    kind: credit_life
    basis: rupiah
    loan_rate: 11%
    surrender_value: { of: unexpired_premium, share: 40% }
  ANUITAS: # life annuity; sum_assured is the yearly payment
    kind: annuity
    basis: annuitant
    escalation: 2%
  KESEHATAN: { kind: short_term, basis: rupiah, line: health }
  KECELAKAAN: { kind: short_term, basis: rupiah, line: accident }
  PAYDI: { kind: unit_linked, basis: rupiah }
