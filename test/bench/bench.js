// Times the product and its baselines in turn. docs/performance.md has the method and the current figures.
// Usage: npm run bench -- [--rows 1000000] [--rounds 5] [--skip-large]
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { table } from '../../dist/cli/print.js';
import { makePortfolio } from './make-portfolio.js';
import { takeTurns } from './measure.js';

const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
const SHARD_ROWS = 10_000;
const PHASES = ['ingest', 'valuation', 'scenarios', 'outputs'];
const here = (name) => fileURLToPath(new URL(name, import.meta.url));

const { values: flags } = parseArgs({
  options: {
    rows: { type: 'string', default: '1000000' },
    rounds: { type: 'string', default: '5' },
    'skip-large': { type: 'boolean' },
  },
});
if (!existsSync('/usr/bin/time') || spawnSync(PYTHON, ['-c', 'import pandas']).status !== 0) {
  console.error(
    'The benchmark needs GNU time and pandas. On Debian: apt-get install time python3-pandas. PYTHON names another interpreter.',
  );
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'cadangan-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const rows = Number(flags.rows);
const portfolioOf = (size) => {
  const path = join(folder, `${size}.csv`);
  makePortfolio(size, path);
  return path;
};
const [sample, book] = [portfolioOf(SHARD_ROWS), portfolioOf(rows)];

const run = (job, ...more) => ({
  command: (into) => [
    process.execPath,
    here('../../dist/bin/cadangan.js'),
    'run',
    here(job),
    '--db',
    `${into}/run.db`,
    '--out',
    `${into}/out`,
    '--format',
    'json',
    ...more,
  ],
  figures: (stdout) => {
    const { timings } = JSON.parse(stdout);
    return { ...timings, both: timings.ingest + timings.valuation };
  },
});
// Otherwise the writer and the runtime's own threads work beside the one worker, on the other core.
const onOneCore = ({ command, figures }) => ({
  command: (into) => ['taskset', '-c', '0', ...command(into)],
  figures,
  rounds: 3,
});
const projection = (threads) => ({
  command: () => [process.execPath, here('projection.js'), sample, threads],
  figures: JSON.parse,
});

const results = takeTurns(
  {
    pandas: {
      command: (into) => [
        PYTHON,
        here('baseline-pandas.py'),
        book,
        here('../../tables/tmi4-2019.csv'),
        '2026-11-30',
        `${into}/out`,
      ],
    },
    'plain ingest': { command: (into) => [process.execPath, here('baseline-ingest.js'), book, `${into}/run.db`] },
    'job.yaml': run('job.yaml', '--portfolio', book),
    'job-all.yaml': run('job-all.yaml', '--portfolio', book, '--workers', '2'),
    'job-all.yaml, 1 worker': run('job-all.yaml', '--portfolio', book, '--workers', '1'),
    'job-all.yaml, 1 worker on 1 core': onOneCore(run('job-all.yaml', '--portfolio', book, '--workers', '1')),
    ...(!flags['skip-large'] && {
      'job-all.yaml, 10 times the rows': {
        ...run('job-all.yaml', '--portfolio', portfolioOf(10 * rows), '--workers', '2'),
        rounds: 3,
      },
    }),
    'node, doing nothing': { command: () => [process.execPath, '-e', '0'] },
    'example job': run('../../jobs/month-end.yaml'),
    'projection, 1 thread': projection('1'),
    'projection, 2 threads': projection('2'),
  },
  Number(flags.rounds),
  folder,
);

const ratio = (one, other, figure = 'seconds') =>
  results[one] && (results[one][figure] / results[other][figure]).toFixed(2);
const processes = Object.entries(results).filter(([, result]) => !result.rate);
console.log(
  `${rows} policies; medians of ${flags.rounds} rounds; ${availableParallelism()} cores of ${cpus()[0].model}; Node ${process.version}\n`,
);
console.log(
  table(
    ['process', 'seconds', 'CPU seconds', 'peak MB', ...PHASES],
    processes.map(([name, result]) => [
      name,
      result.seconds.toFixed(2),
      result.cpu.toFixed(2),
      result.megabytes.toFixed(0),
      ...PHASES.map((phase) => result[phase]?.toFixed(2)),
    ]),
  ),
);
console.log(
  `\n${table(undefined, [
    ['job.yaml / pandas', ratio('job.yaml', 'pandas')],
    ['job.yaml / plain ingest', ratio('job.yaml', 'plain ingest')],
    ['job-all.yaml / pandas', ratio('job-all.yaml', 'pandas')],
    ['valuation phase, 1 worker / 2 workers', ratio('job-all.yaml, 1 worker', 'job-all.yaml', 'valuation')],
    // Some shards are valued during the ingest, and more of them with more workers.
    ['ingest and valuation, 1 worker / 2 workers', ratio('job-all.yaml, 1 worker', 'job-all.yaml', 'both')],
    [
      'ingest and valuation, 1 worker on 1 core / 2 workers',
      ratio('job-all.yaml, 1 worker on 1 core', 'job-all.yaml', 'both'),
    ],
    ['10 times the rows / job-all.yaml', ratio('job-all.yaml, 10 times the rows', 'job-all.yaml')],
    ['million policy-months a second, 1 thread', results['projection, 1 thread'].rate.toFixed(0)],
    ['million policy-months a second, 2 threads', results['projection, 2 threads'].rate.toFixed(0)],
  ])}`,
);
