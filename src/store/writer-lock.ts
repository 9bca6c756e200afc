import { existsSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { CadanganError, codeOf } from '../common/errors.js';
import { currentUser } from '../common/user.js';

// The lock is the operating system's, taken through an empty SQLite file beside the database, so it dies with
// its process. The note of who holds it is only ever read while it is held.

function sidePath(database: string, suffix: string): string {
  return `${existsSync(database) ? realpathSync(database) : database}-${suffix}`;
}

/** Undefined if another connection holds it. */
function tryLock(database: string, patienceMs: number): Sqlite.Database | undefined {
  const lock = new Sqlite(sidePath(database, 'lock'), { timeout: patienceMs });
  try {
    lock.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
    return lock;
  } catch (error) {
    lock.close();
    if (codeOf(error).startsWith('SQLITE_BUSY')) return undefined;
    throw error;
  }
}

/** Makes this process the database's one writer, and returns what releases it. */
export async function lockForWriting(database: string, purpose: string): Promise<() => void> {
  const note = sidePath(database, 'holder');
  // A reader that is only looking holds the lock for an instant.
  const lock = tryLock(database, 100);
  if (!lock) {
    if (!existsSync(note)) await setTimeout(200);
    const holder = (existsSync(note) && readFileSync(note, 'utf8')) || 'another process';
    throw new CadanganError(
      'conflict',
      `The database ${database} is being written by ${holder}. Wait for it to end, or stop it.`,
    );
  }
  try {
    rmSync(note, { force: true });
    writeFileSync(
      note,
      `process ${process.pid} of ${currentUser()} on ${hostname()} (${purpose}), since ${new Date().toISOString()}`,
    );
  } catch {
    // The note is a courtesy. On a full disk the database's own error is the clearer one.
  }
  return () => {
    try {
      rmSync(note, { force: true });
    } finally {
      lock.close();
    }
  };
}

export function isBeingWritten(database: string): boolean {
  if (!existsSync(sidePath(database, 'lock'))) return false;
  const lock = tryLock(database, 0);
  lock?.close();
  return !lock;
}
