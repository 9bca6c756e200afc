-- docs/database.md describes these tables, and the views at the end.
-- Amounts in INTEGER columns are whole sen. Totals are TEXT, as they may pass 2^63.

CREATE TABLE portfolio (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  fingerprint TEXT NOT NULL,   -- of the files' bytes, the reading settings and the program version
  read_for_date TEXT,          -- set where two-digit years make the reading depend on the valuation date
  readings TEXT,               -- JSON: how each file was understood; NULL until all of it is stored
  sum_assured TEXT             -- of all rows, in sen, weighted by policy_count
) STRICT;

CREATE TABLE shard (
  portfolio_id INTEGER NOT NULL REFERENCES portfolio ON DELETE CASCADE,
  number INTEGER NOT NULL,
  file INTEGER NOT NULL,       -- a position in the run's list of files
  first_position INTEGER NOT NULL,
  size INTEGER NOT NULL,
  PRIMARY KEY (portfolio_id, number)
) STRICT, WITHOUT ROWID;

CREATE TABLE product_code (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE
) STRICT;

-- One row per row of the portfolio, as it was read: NULL is an empty or unreadable cell.
-- Its key makes every insert an append and every shard a range, so the table needs no index.
CREATE TABLE policy (
  key INTEGER PRIMARY KEY,     -- portfolio id * 2^32 + position in the portfolio, from 0
  policy_id TEXT NOT NULL,
  line INTEGER,
  fault_bits INTEGER NOT NULL DEFAULT 0,
  product INTEGER,             -- product_code.id
  sex INTEGER,
  birth_date INTEGER,          -- yyyymmdd
  issue_age INTEGER,
  issue_date INTEGER,          -- yyyymmdd
  term_months INTEGER,
  premium_years INTEGER,
  frequency INTEGER,
  status INTEGER,
  policy_count INTEGER,
  deferred_years INTEGER,
  sum_assured INTEGER,
  gross_premium INTEGER,
  fund_value INTEGER,
  risk_charge INTEGER,
  loan_rate REAL
) STRICT;

-- What was wrong with a row whatever the job: unreadable cells and repeated ids.
CREATE TABLE policy_fault (
  key INTEGER NOT NULL,        -- policy.key
  column_name TEXT NOT NULL,
  value TEXT NOT NULL,
  reason TEXT NOT NULL
) STRICT;
CREATE INDEX policy_fault_by_key ON policy_fault (key);

CREATE TABLE run (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  valuation_date TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('running', 'interrupted', 'failed', 'complete')),
  error TEXT,
  fingerprint TEXT,            -- of all that decides the figures; NULL once the run can never be finished
  version TEXT NOT NULL,
  job TEXT NOT NULL,           -- JSON: the resolved job, with the rates of its tables and curves
  files TEXT NOT NULL,         -- JSON: the portfolio's file names and hashes
  output TEXT NOT NULL,
  portfolio_id INTEGER REFERENCES portfolio,
  tally TEXT,                  -- JSON: row counts and sums by product
  findings TEXT                -- JSON: booked total, warnings, previous period, timings
) STRICT;

-- The audit trail. Rows are only ever added.
CREATE TABLE run_event (
  id INTEGER PRIMARY KEY,
  run_id INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
  at TEXT NOT NULL,
  user TEXT NOT NULL,
  event TEXT NOT NULL,         -- started, resumed, interrupted, failed, completed, reused, restated, closed
  detail TEXT
) STRICT;
CREATE INDEX run_event_by_run ON run_event (run_id);

-- The "done" mark of a shard, committed with its reserves. Removed when the run ends.
CREATE TABLE run_shard (
  run_id INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
  scenario TEXT NOT NULL,      -- '' for the job's own assumptions
  shard INTEGER NOT NULL,
  tally TEXT NOT NULL,
  PRIMARY KEY (run_id, scenario, shard)
) STRICT;

-- One row per row of the portfolio. Amounts are after a policy floor and before a product floor.
CREATE TABLE reserve (
  key INTEGER PRIMARY KEY,     -- run id * 2^32 + position in the portfolio
  outcome INTEGER NOT NULL DEFAULT 0,
  gpv INTEGER,
  gpv_best_estimate INTEGER,
  net_level INTEGER,
  fackler INTEGER,
  zillmer INTEGER,
  fpt INTEGER,
  illinois INTEGER,
  premium_sufficiency INTEGER,
  commissioners INTEGER,
  canadian INTEGER,
  new_jersey INTEGER,
  unearned_premium INTEGER,
  unexpired_risk INTEGER,
  fund_value INTEGER
) STRICT;

-- Every fault of every rejected row.
CREATE TABLE reject (
  key INTEGER NOT NULL,        -- reserve.key
  file INTEGER NOT NULL,
  line INTEGER NOT NULL,
  policy_id TEXT NOT NULL,
  column_name TEXT NOT NULL,
  value TEXT NOT NULL,
  reason TEXT NOT NULL
) STRICT;
CREATE INDEX reject_by_key ON reject (key);

CREATE TABLE total (
  run_id INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
  scenario TEXT NOT NULL,      -- '' for the job's own assumptions
  position INTEGER NOT NULL,
  method TEXT NOT NULL,
  product TEXT NOT NULL,
  currency TEXT NOT NULL,
  policies INTEGER NOT NULL,
  sum_assured TEXT NOT NULL,
  floor_adjustment TEXT NOT NULL,
  reserve TEXT NOT NULL,
  reserve_idr TEXT NOT NULL,
  PRIMARY KEY (run_id, scenario, position)
) STRICT, WITHOUT ROWID;

-- The movement from the previous period, kept because it costs revaluations.
CREATE TABLE movement (
  run_id INTEGER PRIMARY KEY REFERENCES run ON DELETE CASCADE,
  movement TEXT NOT NULL       -- JSON
) STRICT;

CREATE VIEW runs AS
SELECT
  id AS run, name AS job, valuation_date, status, findings ->> '$.booked.total' AS booked,
  (SELECT min(at) FROM run_event WHERE run_id = run.id) AS started_at,
  (SELECT max(at) FROM run_event WHERE run_id = run.id AND event = 'closed') AS closed_at,
  error, version
FROM run;

CREATE VIEW totals AS
SELECT run_id AS run, method, product, currency, policies, sum_assured, floor_adjustment, reserve, reserve_idr
FROM total WHERE scenario = '';

CREATE VIEW scenario_totals AS
SELECT run_id AS run, scenario, method, product, currency, reserve, reserve_idr
FROM total WHERE scenario <> '';

CREATE VIEW policies AS
SELECT
  run.id AS run, run.files ->> ('$[' || shard.file || '].file') AS file, policy.line, policy.policy_id,
  product_code.name AS product,
  '["M", "F"]' ->> policy.sex AS sex,
  date(printf('%04d-%02d-%02d', birth_date / 10000, birth_date / 100 % 100, birth_date % 100)) AS birth_date,
  issue_age,
  date(printf('%04d-%02d-%02d', issue_date / 10000, issue_date / 100 % 100, issue_date % 100)) AS issue_date,
  term_months, premium_years,
  '["single", "annual", "semiannual", "quarterly", "monthly"]' ->> coalesce(frequency, 1) AS premium_frequency,
  sum_assured / 100.0 AS sum_assured, gross_premium / 100.0 AS gross_premium,
  '["in_force", "paid_up", "lapsed", "surrendered", "claimed", "matured", "cancelled"]'
    ->> coalesce(policy.status, 0) AS status,
  coalesce(policy_count, 1) AS policy_count, loan_rate, deferred_years,
  fund_value / 100.0 AS fund_value, risk_charge / 100.0 AS risk_charge,
  policy.key & 4294967295 AS position
FROM run
CROSS JOIN shard ON shard.portfolio_id = run.portfolio_id
CROSS JOIN policy ON policy.key BETWEEN (run.portfolio_id << 32) + first_position
  AND (run.portfolio_id << 32) + first_position + size - 1
LEFT JOIN product_code ON product_code.id = policy.product;

-- It repeats the policy's columns, because a join of the two views has no index to use.
CREATE VIEW reserves AS
SELECT
  policies.run, file, line, policy_id, product, sex, birth_date, issue_age, issue_date, term_months, premium_years,
  premium_frequency, sum_assured, gross_premium, policies.status, policy_count, loan_rate, deferred_years, risk_charge,
  '["valued", "rejected", "lapsed", "surrendered", "claimed", "matured", "cancelled", "not_yet_issued", "expired", "zero_count"]'
    ->> outcome AS outcome,
  gpv / 100.0 AS gpv, gpv_best_estimate / 100.0 AS gpv_best_estimate, net_level / 100.0 AS net_level,
  fackler / 100.0 AS fackler, zillmer / 100.0 AS zillmer, fpt / 100.0 AS fpt, illinois / 100.0 AS illinois,
  premium_sufficiency / 100.0 AS premium_sufficiency, commissioners / 100.0 AS commissioners,
  canadian / 100.0 AS canadian, new_jersey / 100.0 AS new_jersey, unearned_premium / 100.0 AS unearned_premium,
  unexpired_risk / 100.0 AS unexpired_risk, reserve.fund_value / 100.0 AS fund_value,
  position
FROM run
CROSS JOIN policies ON policies.run = run.id
CROSS JOIN reserve ON reserve.key = (run.id << 32) + position
WHERE run.status = 'complete';

CREATE VIEW rejects AS
SELECT
  run.id AS run, run.files ->> ('$[' || reject.file || '].file') AS file, line, policy_id,
  column_name, value, reason
FROM run
CROSS JOIN reject ON reject.key BETWEEN run.id << 32 AND (run.id << 32) + 4294967295;
