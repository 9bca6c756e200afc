import { ShardSource } from '../../run/shard-source.js';
import type { Workbench } from '../../run/workbench.js';
import type { Connection } from '../../store/connection.js';
import { OpeningRows } from '../../store/counterparts.js';
import { loadPortfolio } from '../../store/portfolios.js';
import type { CompleteRun } from '../../store/run-record.js';
import type { Movement } from '../../valuation/movement.js';
import { anonymous } from '../../valuation/policy-columns.js';
import { PolicyTracer } from './policy-tracer.js';
import { Side } from './side.js';
import { stagesBetween } from './stages.js';
import { statementOf } from './statement.js';

/** Analyses the movement from one run to another, a few shards at a time. */
export async function compareRuns(
  db: Connection,
  bench: Workbench,
  from: CompleteRun,
  to: CompleteRun,
): Promise<Movement> {
  const [opening, closing] = [new Side(db, from), new Side(db, to)];
  const openingPortfolio = loadPortfolio(db, from.portfolioId);
  const stages = stagesBetween(opening.model, from.date, closing.model, to.date);
  const source = new ShardSource(db, bench.spool);
  const openingRows = new OpeningRows(db, from);
  const tracer = new PolicyTracer(opening, closing, openingPortfolio.rows);

  const revalued = bench.eachShard('comparing', loadPortfolio(db, to.portfolioId).shards, async (shard) => {
    const batch = source.policies(to.portfolioId, shard);
    const policies = anonymous(batch);
    const atStages = [];
    for (const { entry, model, date } of stages) {
      atStages.push({ entry, figures: await bench.value(shard, { model, date, policies, detail: 'amounts' }) });
    }
    return { shard, batch, stages: atStages };
  });
  for await (const { shard, ...valued } of revalued) {
    tracer.traceClosing({ ...valued, figures: source.figures(to, shard) }, openingRows.matching(to.portfolioId, shard));
  }
  const exits = bench.eachShard('tracing exits', openingPortfolio.shards, async (shard) =>
    tracer.leavers(shard.firstPosition, shard.size),
  );
  for await (const positions of exits) {
    for (const row of openingRows.at(positions)) tracer.traceExit(row);
  }

  const named = ({ id, job }: CompleteRun) => ({ run: id, valuation_date: job.spec.valuation_date });
  return {
    opening: named(from),
    closing: named(to),
    ...statementOf(tracer.ledger, opening, closing),
    ...tracer.notable.found,
  };
}
