# A study of the Illinois method on a 25-year endowment at age 30, on TMI IV. It finds the Illinois reserve below
# net level in years 1 to 19, and equal to it from year 20. Its figures were not available: the interest rate,
# the sexes and the dates here are ours.
#
#   cadangan illustrate illinois.yaml --product ENDOW --sex M --age 30 --term 25 --sum 100000000

valuation_date: 2026-11-30
portfolio: illinois.csv
output: out/illinois
methods: [net_level, illinois]
bases:
  study: { interest: 6%, mortality: tmi4-2019, interpolation: terminal }
products:
  ENDOW: { kind: endowment, basis: study }
