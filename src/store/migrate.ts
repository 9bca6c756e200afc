import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Migration, Migrator } from 'kysely';
import { packagePath } from '../common/package.js';
import type { Connection } from './connection.js';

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
  // Kysely opens no transaction for schema changes on SQLite, although SQLite can roll them back.
  db.sqlite.exec('BEGIN IMMEDIATE');
  try {
    const { error } = await migrator.migrateToLatest();
    if (error) throw error;
    db.sqlite.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${files.length}; COMMIT`);
  } finally {
    if (db.sqlite.inTransaction) db.sqlite.exec('ROLLBACK');
  }
}
