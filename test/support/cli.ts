import { type SpawnOptions, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parse } from 'csv-parse/sync';

export const ROOT = fileURLToPath(new URL('../../', import.meta.url));
export const CLI = `${ROOT}dist/bin/cadangan.js`;

/** Starts a process. `ended` resolves with all that it printed. */
export function start(command: string, args: string[], options: SpawnOptions = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 'pipe', 'pipe'], ...options });
  let stdout = '';
  let stderr = '';
  child.stdout?.setEncoding('utf8').on('data', (text) => (stdout += text));
  child.stderr?.setEncoding('utf8').on('data', (text) => (stderr += text));
  const ended = new Promise<{ code: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve, reject) => {
      child.on('error', reject).on('close', (code, signal) => resolve({ code, signal, stdout, stderr }));
    },
  );
  return { child, ended };
}

/** Runs the built command in `cwd`, as a user would. */
export function cadangan(cwd: string, ...args: string[]) {
  return start(process.execPath, [CLI, ...args], { cwd }).ended;
}

/** The result of a command that must succeed. */
export async function cadanganJson(cwd: string, ...args: string[]) {
  const { code, stdout, stderr } = await cadangan(cwd, ...args, '--format', 'json');
  if (code !== 0) throw new Error(`cadangan ${args.join(' ')} exited ${code}: ${stderr}`);
  return JSON.parse(stdout);
}

export function readCsv(path: string) {
  return parse(readFileSync(path), { columns: true }) as Record<string, string>[];
}
