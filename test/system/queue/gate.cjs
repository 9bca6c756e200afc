// Preloaded into a worker: its threads start only once a file exists, so it holds the shards that it takes until then.
const { existsSync } = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const idle = new Int32Array(new SharedArrayBuffer(4));
while (!isMainThread && !existsSync(process.env.GATE_FILE)) Atomics.wait(idle, 0, 0, 20);
