import { onTestFinished } from 'vitest';
import { CLI, start } from '../../support/cli.js';

const HOLD = new URL('hold.js', import.meta.url).href;

/** The point at which `done` shards of a phase are behind. */
export const progress = (phase: string, done: number | string) => `"phase":"${phase}","done":${done},`;

/** Starts the command, and resolves once it waits at `point`: see hold.js. */
export async function holdAt(point: string, cwd: string, ...args: string[]) {
  const { child, ended } = start(process.execPath, ['--import', HOLD, CLI, ...args, '--verbose', '--workers', '1'], {
    cwd,
    env: { ...process.env, HOLD_AT: point },
    stdio: 'pipe',
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  await new Promise<void>((resolve, reject) => {
    let log = '';
    child.stderr!.on('data', (text) => {
      log += text;
      if (log.includes('HELD\n')) resolve();
    });
    ended.then(() => reject(new Error(`The command ended before ${point}: ${log}`)), reject);
  });
  function release(signal?: NodeJS.Signals) {
    if (signal) child.kill(signal);
    child.stdin!.destroy();
    return ended;
  }
  return { pid: child.pid!, release };
}
