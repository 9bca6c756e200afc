// Baseline: the plain way to load a portfolio into SQLite, one object and one insert a row. It values nothing.
// Usage: node baseline-ingest.js PORTFOLIO.csv NEW.db
import { createReadStream } from 'node:fs';
import Database from 'better-sqlite3';
import { parse } from 'csv-parse';

const [file, path] = process.argv.slice(2);
const db = new Database(path);
db.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; BEGIN');
let insert;
for await (const row of createReadStream(file).pipe(parse({ columns: true }))) {
  if (!insert) {
    const names = Object.keys(row);
    db.exec(`CREATE TABLE policy (${names}, UNIQUE (policy_id))`);
    insert = db.prepare(`INSERT INTO policy VALUES (${names.map((name) => `@${name}`)})`);
  }
  insert.run(row);
}
db.exec('COMMIT');
db.close();
