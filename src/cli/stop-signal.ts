import { constants } from 'node:os';

/** How long a stop may take before the process just exits. The database is safe either way. */
const GRACE_MS = 3000;

export class Stopped extends Error {
  /** 128 + the signal's number, as shells report it. */
  readonly exitCode: number;

  constructor(signal: 'SIGINT' | 'SIGTERM') {
    super(`Stopped by ${signal}. What was done is kept, and the same command carries on from there.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Aborts on SIGINT or SIGTERM. A second one exits at once. */
export function stopSignal(graceMs: number = GRACE_MS): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      const stopped = new Stopped(signal);
      if (controller.signal.aborted) process.exit(stopped.exitCode);
      controller.abort(stopped);
      setTimeout(() => process.exit(stopped.exitCode), graceMs).unref();
    });
  }
  return controller.signal;
}
