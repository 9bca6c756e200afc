import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bookFolder } from '../support/book.js';
import { scratch } from '../support/scratch.js';
import { expectLocalBytes, startRun } from './queue/books.js';
import { launch, startRedis, startWorker } from './queue/processes.js';
import { freePort } from './queue/redis-server.js';

const PASSWORD = 'rahasia/p@ss#1';
const IN_URL = encodeURIComponent(PASSWORD);

/** The errors of a run and of a worker that cannot start. Neither shows the password, even with --verbose. */
async function expectRefusal(url: string, message: RegExp, seconds = 60) {
  const folder = bookFolder({}, [{}]);
  const flags = ['--verbose', '--queue-timeout', String(seconds)];
  const started = [startRun(folder, url, flags), launch(folder, ['worker', '--queue', url, ...flags])];
  for (const { code, stdout, stderr } of await Promise.all(started.map(({ ended }) => ended))) {
    expect(stderr).toMatch(message);
    expect(code).toBe(1);
    expect(stdout + stderr).not.toContain('rahasia');
  }
  expect(existsSync(join(folder, 'cadangan.db'))).toBe(false);
}

async function startTlsRedis() {
  const folder = scratch();
  const [key, cert] = [join(folder, 'key.pem'), join(folder, 'cert.pem')];
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  const port = await freePort();
  const tls = ['--port', '0', '--tls-port', String(port), '--tls-key-file', key, '--tls-cert-file', cert];
  await startRedis([...tls, '--tls-auth-clients', 'no', '--requirepass', PASSWORD], { port });
  return { url: `rediss://:${IN_URL}@127.0.0.1:${port}/2`, cert };
}

test('TLS and a password work, and the password is in no log, output or database', async () => {
  const { url, cert } = await startTlsRedis();
  const env = { NODE_EXTRA_CA_CERTS: cert };
  const worker = await startWorker(url, { env });
  const folder = bookFolder({}, [{}]);
  const run = startRun(folder, url, ['--verbose', '--format', 'json'], { env });
  await expectLocalBytes(folder, run);

  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.includes('.'));
  expect(files).toEqual(expect.arrayContaining(['cadangan.db', 'out/manifest.json']));
  for (const name of files) expect(readFileSync(join(folder, name)).includes('rahasia'), name).toBe(false);
  expect(JSON.stringify([await run.ended, await worker.stop()])).not.toContain('rahasia');
});

test('a user who is confined to the keys of cadangan can do all', async () => {
  const rules = ['on', `>${PASSWORD}`, '~cadangan:*', '+@all', '-@dangerous', '+info'];
  const redis = await startRedis(['--user', 'valuer', ...rules, '--requirepass', 'another']);
  const url = `redis://valuer:${IN_URL}@127.0.0.1:${redis.port}`;
  await startWorker(url);
  const folder = bookFolder({}, [{}]);
  await expectLocalBytes(folder, startRun(folder, url));
});

test('a failed run stores its reason without the password', async () => {
  const redis = await startRedis(['--requirepass', PASSWORD]);
  const folder = bookFolder({}, [{}]);
  const url = `redis://:${IN_URL}@127.0.0.1:${redis.port}`;
  const { stderr } = await startRun(folder, url, ['--verbose', '--queue-timeout', '2']).ended;
  for (const text of [stderr, readFileSync(join(folder, 'cadangan.db'), 'latin1')]) {
    expect(text).toContain(`No worker came to the queue at ${redis.url}`);
    expect(text).not.toContain('rahasia');
  }
});

test('an unknown certificate is refused', async () => {
  await expectRefusal((await startTlsRedis()).url, /self.signed certificate.*NODE_EXTRA_CA_CERTS/);
});

test('a wrong or missing password is refused', async () => {
  const { url, port } = await startRedis(['--requirepass', 'another']);
  await expectRefusal(`redis://:${IN_URL}@127.0.0.1:${port}`, /WRONGPASS.*Check the user and password/);
  await expectRefusal(url, /NOAUTH.*Check the user and password/);
});

test('a database that the server lacks is refused', async () => {
  await expectRefusal(`${(await startRedis()).url}/99`, /DB index is out of range/);
});

test('a server that may evict keys is refused', async () => {
  const { url } = await startRedis(['--maxmemory-policy', 'allkeys-lru']);
  await expectRefusal(url, /maxmemory-policy allkeys-lru.*Set it to noeviction/);
});

test('an unreachable Redis ends in an error', async () => {
  await expectRefusal(`redis://:${IN_URL}@127.0.0.1:${await freePort()}`, /not answered for 1 s.*ECONNREFUSED/, 1);
});
