# Aprijon, "Penentuan Cadangan Premi Menggunakan Metode Premium Sufficiency pada Asuransi Jiwa Berjangka".
# An insurer's fifteen ten-year term policies, as the paper types them, at a date when all were in force.
#
#   cadangan run aprijon.yaml
#   cadangan illustrate aprijon.yaml --product TERM --sex M --age 35 --term 10 --pay 8 --sum 42000000

valuation_date: 2013-12-31
portfolio:
  path: aprijon.csv
  columns: { policy_id: "No", issue_age: Umur (Thn) }
  defaults: { product: TERM, term_years: 10, premium_years: 8 }
output: out/aprijon
methods: [premium_sufficiency, net_level]
bases:
  paper:
    interest: 5%
    mortality: tmi2-1999
    loadings: { acquisition: 0.5%, paid_up_maintenance: 3% }
products:
  TERM: { kind: term, basis: paper }
