// Lets `npm start` and `npm test` work on a fresh clone: installs from the lock file if a package is missing.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const { packages } = readJson('package-lock.json');

function isInstalled(name) {
  const folder = `node_modules/${name}`;
  return (
    existsSync(`${folder}/package.json`) && readJson(`${folder}/package.json`).version === packages[folder].version
  );
}

const wanted = Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies });
// npm writes this file last, so an interrupted install lacks it.
if (!existsSync('node_modules/.package-lock.json') || !wanted.every(isInstalled)) {
  console.error('Installing dependencies. This takes a few minutes where SQLite has to be compiled.');
  execSync('npm ci --include=dev --no-audit --no-fund', { stdio: ['ignore', process.stderr, process.stderr] });
}
