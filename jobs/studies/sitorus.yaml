# Sitorus, Yulita and Lestari (2024), Indonesian Journal of Applied Mathematics 4(1): Fackler and Zillmer reserves
# of a 51-year term policy. The paper's net premium is 1,784,293, and its allowance 1,534,256.
#
#   cadangan illustrate sitorus.yaml --product TERM --sex F --age 34 --term 51 --sum 500000000
#
# `run` values the paper's policy on its tenth anniversary. The dates are ours.

valuation_date: 2034-01-01
portfolio: sitorus.csv
output: out/sitorus
methods: [net_level, fackler, zillmer]
bases:
  paper: { interest: 6.25%, mortality: tmi4-2019, zillmer: { quota: fpt }, interpolation: terminal }
products:
  TERM: { kind: term, basis: paper }
