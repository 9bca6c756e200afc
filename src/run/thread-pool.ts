import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { CadanganError, messageOf } from '../common/errors.js';
import { packagePath } from '../common/package.js';
import type { ShardResult, ShardTask } from '../valuation/shard-task.js';
import type { ShardExecutor } from './executor.js';
import type * as worker from './worker.js';

type Tasks = typeof worker;

export const MAX_WORKERS = 256;

/** Beyond this the one writer is the slower side, and more threads only take memory. */
const DEFAULT_WORKERS_AT_MOST = 8;

/** A crash takes the thread's other task with it, so a sound task may fail through no fault of its own. */
const ATTEMPTS = 3;

export class ThreadPool implements ShardExecutor {
  readonly window: number;
  private readonly pool: Piscina;
  private closed = false;

  constructor(
    workers: number = Math.min(availableParallelism(), DEFAULT_WORKERS_AT_MOST),
    filename: string = packagePath('dist/run/worker.js'),
  ) {
    if (!Number.isInteger(workers) || workers < 1 || workers > MAX_WORKERS) {
      throw new CadanganError('job', `--workers is ${workers}. Give a whole number from 1 to ${MAX_WORKERS}.`);
    }
    // A second task waits in each thread, so that it stays busy while the main thread is writing.
    this.pool = new Piscina({
      filename,
      name: 'value',
      minThreads: 1,
      maxThreads: workers,
      concurrentTasksPerWorker: 2,
      idleTimeout: 60_000,
      recordTiming: false,
    });
    // A thread that dies idle is replaced, and one that dies busy fails its tasks.
    this.pool.on('error', () => {});
    this.window = 2 * workers + 1;
  }

  value(task: ShardTask): Promise<ShardResult> {
    return this.run('value', task);
  }

  async run<Name extends keyof Tasks>(name: Name, task: Parameters<Tasks[Name]>[0]): Promise<ReturnType<Tasks[Name]>> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.pool.run(task, { name });
      } catch (cause) {
        if (this.closed) throw cause;
        if (attempt === ATTEMPTS)
          throw new Error(`a worker thread failed ${ATTEMPTS} times: ${messageOf(cause)}`, { cause });
      }
    }
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    await this.pool.destroy();
  }
}
