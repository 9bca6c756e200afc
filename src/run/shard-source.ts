import type { PolicyBatch } from '../input/portfolio/batch.js';
import type { Connection } from '../store/connection.js';
import type { Shard } from '../store/keys.js';
import { loadPolicies } from '../store/policies.js';
import { loadReserves } from '../store/reserves.js';
import type { StoredRun } from '../store/run-record.js';
import type { ShardFigures } from '../valuation/shard-task.js';
import type { Spool } from './spool.js';

const policiesKey = (portfolioId: number, shard: Shard) => `policies ${portfolioId} ${shard.number}`;
const figuresKey = (runId: number, shard: Shard) => `figures ${runId} ${shard.number}`;

/** Shards from the spool where this process has had them in hand, and otherwise from the database. */
export class ShardSource {
  private readonly db: Connection;
  private readonly spool: Spool;

  constructor(db: Connection, spool: Spool) {
    this.db = db;
    this.spool = spool;
  }

  policies(portfolioId: number, shard: Shard): PolicyBatch {
    return this.spool.get(policiesKey(portfolioId, shard)) ?? loadPolicies(this.db, portfolioId, shard);
  }

  /** For the first of several passes over a portfolio. */
  policiesToKeep(portfolioId: number, shard: Shard): PolicyBatch {
    const kept = this.spool.get<PolicyBatch>(policiesKey(portfolioId, shard));
    const batch = kept ?? loadPolicies(this.db, portfolioId, shard);
    if (!kept) this.keepPolicies(portfolioId, shard, batch);
    return batch;
  }

  figures(run: StoredRun, shard: Shard): ShardFigures {
    return this.spool.get(figuresKey(run.id, shard)) ?? loadReserves(this.db, run.id, shard, run.job.spec.methods);
  }

  keepPolicies(portfolioId: number, shard: Shard, batch: PolicyBatch): void {
    this.spool.put(policiesKey(portfolioId, shard), batch);
  }

  forgetPolicies(portfolioId: number, shard: Shard): void {
    this.spool.forget(policiesKey(portfolioId, shard));
  }

  keepFigures(runId: number, shard: Shard, { outcomes, amounts }: ShardFigures): void {
    this.spool.put(figuresKey(runId, shard), { outcomes, amounts });
  }
}
