import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { writeFailure } from '../common/write-failure.js';

/**
 * A temporary file of values by key. It hands shards from one phase to the next at a fraction of the cost of reading
 * their rows back, without holding them in memory. It has no name on disk, so it vanishes with the process.
 */
export class Spool {
  private readonly folder: string;
  private readonly places = new Map<string, { start: number; length: number }>();
  private descriptor: number | undefined;
  private end = 0;

  constructor(folder: string) {
    this.folder = folder;
  }

  put(key: string, value: unknown): void {
    const bytes = serialize(value);
    try {
      this.descriptor ??= this.open();
      for (let done = 0; done < bytes.length; )
        done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.end + done);
    } catch (error) {
      throw writeFailure(error, `a working file in ${this.folder}`);
    }
    this.places.set(key, { start: this.end, length: bytes.length });
    this.end += bytes.length;
  }

  get<Value>(key: string): Value | undefined {
    const place = this.places.get(key);
    if (!place) return undefined;
    const bytes = Buffer.allocUnsafeSlow(place.length);
    return readSync(this.descriptor!, bytes, 0, place.length, place.start) === place.length
      ? deserialize(bytes)
      : undefined;
  }

  forget(key: string): void {
    this.places.delete(key);
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    this.places.clear();
  }

  private open(): number {
    const path = join(this.folder, `.cadangan-${randomUUID()}`);
    const descriptor = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return descriptor;
  }
}
