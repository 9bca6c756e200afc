import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Migration, Migrator } from 'kysely';
import { CadanganError, messageOf } from '../common/errors.js';
import { packagePath } from '../common/package.js';
import type { Connection } from './connection.js';
import { databaseFailure } from './failures.js';

/** "CDGN", in the file's header: it tells our databases from other programs'. */
export const APPLICATION_ID = 0x4344474e;

export const MIGRATIONS_FOLDER: string = packagePath('migrations');

/** A database's format version is the number of these that it has had. */
export function migrationFiles(folder: string = MIGRATIONS_FOLDER): string[] {
  return readdirSync(folder)
    .filter((name) => /^\d{3}_.+\.sql$/.test(name))
    .sort();
}

/** Applies every migration that the database lacks, all or none. */
export async function migrate(db: Connection, folder: string = MIGRATIONS_FOLDER): Promise<void> {
  const files = migrationFiles(folder);
  const migrations = files.map((name): [string, Migration] => [
    name,
    { up: async () => void db.sqlite.exec(readFileSync(join(folder, name), 'utf8')) },
  ]);
  const migrator = new Migrator({
    db: db.query,
    provider: { getMigrations: async () => Object.fromEntries(migrations) },
  });
  // With foreign keys on, a migration that rebuilds a table would delete all that refers to it.
  db.sqlite.pragma('foreign_keys = OFF');
  // Kysely opens no transaction for schema changes on SQLite, although SQLite can roll them back.
  db.sqlite.exec('BEGIN IMMEDIATE');
  try {
    const { error } = await migrator.migrateToLatest();
    if (error) throw error;
    if (db.sqlite.prepare('PRAGMA foreign_key_check').get()) throw new Error('rows would refer to ones that are gone');
    db.sqlite.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${files.length}; COMMIT`);
  } catch (cause) {
    const failure = databaseFailure(cause, db.sqlite.name);
    if (failure !== cause) throw failure;
    throw new CadanganError(
      'failure',
      `Cannot bring the database ${db.sqlite.name} to format ${files.length} (${messageOf(cause)}). It was left as it is: go on with the version that wrote it, and report this.`,
      { cause },
    );
  } finally {
    if (db.sqlite.inTransaction) db.sqlite.exec('ROLLBACK');
    db.sqlite.pragma('foreign_keys = ON');
  }
}
