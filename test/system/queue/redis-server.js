import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';

/** A loopback port that was free a moment ago, and on which nothing listens. */
export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a redis-server that writes nothing to disk, and resolves once it takes connections. */
export async function spawnRedis(port, settings = []) {
  const base = ['--bind', '127.0.0.1', '--port', String(port), '--save', '', '--dir', tmpdir()];
  const child = spawn('redis-server', [...base, ...settings], { stdio: ['ignore', 'pipe', 'inherit'] });
  const closed = new Promise((resolve) => child.on('close', resolve));
  await new Promise((resolve, reject) => {
    let log = '';
    child.on('error', (cause) => reject(new Error('Install redis-server, which this needs.', { cause })));
    child.on('exit', () => reject(new Error(`redis-server did not start:\n${log}`)));
    child.stdout.on('data', (text) => {
      log += text;
      if (/ready to accept connections/i.test(log)) resolve();
    });
  });
  const kill = () => {
    child.kill('SIGKILL');
    return closed;
  };
  return { child, kill };
}
