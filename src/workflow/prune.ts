import type { Connection } from '../store/connection.js';
import { compact, history, type RunEntry, unusedPortfolios } from '../store/history.js';
import { readDatabase, requireDatabase, writeDatabase } from '../store/open.js';
import { deletePortfolio } from '../store/portfolios.js';
import { deleteRun } from '../store/run-lifecycle.js';

export interface PruneResult {
  /** False where nothing was touched. */
  readonly removed: boolean;
  readonly runs: readonly (Pick<RunEntry, 'run' | 'job' | 'valuation_date' | 'status'> & { readonly why: string })[];
  readonly portfolios: readonly { readonly portfolio: number; readonly rows: number }[];
}

export interface PruneOptions {
  /** Also remove the last unclosed run of valuation dates before this one, yyyy-mm-dd. */
  readonly before?: string;
  readonly yes?: boolean;
}

/** Removes unclosed runs that are old, and the portfolios that nothing uses. Without `yes` it only says which. */
export function prune(database: string, { before, yes }: PruneOptions): Promise<PruneResult> {
  if (!yes) return readDatabase(database, (db) => ({ removed: false, ...prunable(db, before) }));
  requireDatabase(database);
  return writeDatabase(database, 'pruning', (db) => {
    const found = prunable(db, before);
    db.durably(() => {
      for (const { run } of found.runs) deleteRun(db, run);
      for (const { portfolio } of found.portfolios) deletePortfolio(db, portfolio);
    });
    if (found.runs.length + found.portfolios.length > 0) compact(db);
    return { removed: true, ...found };
  });
}

function prunable(db: Connection, before: string | undefined): Omit<PruneResult, 'removed'> {
  const entries = history(db);
  const runs = entries.flatMap((entry) => {
    const { run, job, valuation_date, status } = entry;
    const why = whyOld(
      entry,
      entries.filter((other) => other.job === job && other.status === 'complete'),
      before,
    );
    return why ? [{ run, job, valuation_date, status, why }] : [];
  });
  return {
    runs,
    portfolios: unusedPortfolios(
      db,
      runs.map(({ run }) => run),
    ),
  };
}

function whyOld(entry: RunEntry, completeRunsOfJob: RunEntry[], before: string | undefined): string | undefined {
  if (entry.closed_at !== null || (entry.restatement !== null && entry.status === 'complete')) return undefined;
  const successor = completeRunsOfJob.findLast(
    (other) => other.valuation_date === entry.valuation_date && (other.run > entry.run || other.closed_at !== null),
  );
  if (successor) return `superseded by run ${successor.run}`;
  // The job's latest date is next month's previous period.
  const hasLaterDate = completeRunsOfJob.some((other) => other.valuation_date > entry.valuation_date);
  if (!hasLaterDate) return undefined;
  if (entry.status !== 'complete') return 'never completed, and a later date has';
  return before !== undefined && entry.valuation_date < before ? `valued before ${before}` : undefined;
}
