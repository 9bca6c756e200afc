import { expect, test } from 'vitest';
import { bookFolder } from '../support/book.js';
import { CLI, start } from '../support/cli.js';

const HOOKS = `export function resolve(name, context, next) {
  if (/bullmq|ioredis|queue-executor/.test(name)) throw new Error('loaded ' + name);
  return next(name, context);
}`;
const REGISTER = "import { register } from 'node:module'; register('./hooks.mjs', import.meta.url);";

test('the queue and its libraries are loaded only with --queue', async () => {
  const cwd = bookFolder({}, [{}], { 'hooks.mjs': HOOKS, 'register.mjs': REGISTER });
  const run = (...flags: string[]) =>
    start(process.execPath, ['--import', './register.mjs', CLI, 'run', 'job.yaml', ...flags], { cwd }).ended;
  expect(await run()).toMatchObject({ code: 0 });
  expect((await run('--queue', 'no-url')).stderr).toMatch(/loaded .*queue-executor/);
});
