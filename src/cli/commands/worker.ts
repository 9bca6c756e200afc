import { FINISHING_MS, type ServeOptions, serveQueue } from '../../run/queue/serve-queue.js';
import type { CommonFlags } from '../print.js';
import { Stopped, stopSignal } from '../stop-signal.js';
import { createLog } from '../watch.js';

type WorkerFlags = Omit<CommonFlags, 'format'> & Omit<ServeOptions, 'signal' | 'log'>;

export default async function worker(flags: WorkerFlags): Promise<void> {
  try {
    await serveQueue({ ...flags, log: createLog(flags, 'info'), signal: stopSignal(FINISHING_MS + 3000) });
  } catch (error) {
    // A signal is how a worker normally ends, even one that still waits for Redis.
    if (!(error instanceof Stopped)) throw error;
  }
}
