# Safitri (2017), Universitas Lampung: Fackler and Zillmer reserves of continuous whole life at age 30, with ten years
# of premiums and a constant force of mortality. It finds Zillmer below Fackler while premiums run.
# A product's name gives its interest rate and its quota of the single premium. The dates are ours.
#
#   cadangan illustrate safitri.yaml --product I6_Q5 --sex M --age 30 --pay 10 --sum 10000

valuation_date: 2022-01-01
portfolio: safitri.csv
output: out/safitri
methods: [fackler, zillmer]
bases:
  i3_q3: &study
    interest: 3%
    mortality: { law: constant_force, force: 0.04 }
    timing: continuous
    zillmer: { quota: 3%, of: single_premium }
  i3_q5: { <<: *study, interest: 3%, zillmer: { quota: 5%, of: single_premium } }
  i3_q8: { <<: *study, interest: 3%, zillmer: { quota: 8%, of: single_premium } }
  i6_q3: { <<: *study, interest: 6%, zillmer: { quota: 3%, of: single_premium } }
  i6_q5: { <<: *study, interest: 6%, zillmer: { quota: 5%, of: single_premium } }
  i6_q8: { <<: *study, interest: 6%, zillmer: { quota: 8%, of: single_premium } }
  i9_q3: { <<: *study, interest: 9%, zillmer: { quota: 3%, of: single_premium } }
  i9_q5: { <<: *study, interest: 9%, zillmer: { quota: 5%, of: single_premium } }
  i9_q8: { <<: *study, interest: 9%, zillmer: { quota: 8%, of: single_premium } }
products:
  I3_Q3: { kind: whole_life, basis: i3_q3 }
  I3_Q5: { kind: whole_life, basis: i3_q5 }
  I3_Q8: { kind: whole_life, basis: i3_q8 }
  I6_Q3: { kind: whole_life, basis: i6_q3 }
  I6_Q5: { kind: whole_life, basis: i6_q5 }
  I6_Q8: { kind: whole_life, basis: i6_q8 }
  I9_Q3: { kind: whole_life, basis: i9_q3 }
  I9_Q5: { kind: whole_life, basis: i9_q5 }
  I9_Q8: { kind: whole_life, basis: i9_q8 }
