// Loaded before the command, it makes the process wait at an exact point, so that no test races it.
// HOLD_AT is a pattern for a log line, or "rename N". The process prints HELD, and goes on when its input closes.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const { renameSync, writeSync } = fs;
const point = new RegExp(process.env.HOLD_AT);
let renames = 0;

function holdIfAt(place) {
  if (!point.test(place)) return;
  writeSync(2, 'HELD\n');
  fs.readSync(0, Buffer.alloc(1));
}

fs.writeSync = (descriptor, content, ...rest) => {
  const written = writeSync(descriptor, content, ...rest);
  if (descriptor === 2) holdIfAt(String(content));
  return written;
};
fs.renameSync = (from, to) => {
  renameSync(from, to);
  holdIfAt(`rename ${++renames}`);
};
syncBuiltinESMExports();
