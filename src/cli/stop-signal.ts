import { constants } from 'node:os';

/** How long a stop may take before the process just exits. The database is safe either way. */
const GRACE_MS = 3000;

export class Stopped extends Error {
  /** 128 + the signal's number, as shells report it. */
  readonly exitCode: number;

  constructor(signal: 'SIGINT' | 'SIGTERM') {
    super(`Stopped by ${signal}. Nothing stored is lost: run the same command again to finish.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

/** Aborts on SIGINT or SIGTERM. A second one exits at once. */
export function stopSignal(graceMs: number = GRACE_MS): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      const stopped = new Stopped(signal);
      const exit = () => {
        process.stderr.write(`error: ${stopped.message}\n`);
        process.exit(stopped.exitCode);
      };
      if (controller.signal.aborted) exit();
      controller.abort(stopped);
      setTimeout(exit, graceMs).unref();
    });
  }
  return controller.signal;
}
