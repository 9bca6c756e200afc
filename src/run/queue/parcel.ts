import { createHash } from 'node:crypto';
import * as z from 'zod';
import { differenceFrom, EDITION } from './edition.js';

// A parcel is: the SHA-256 of all that follows, the header's length, the header as JSON, then the arrays' bytes.
// Doubles travel as their bits, so nothing is rounded on the way.

const DIGEST_BYTES = 32;
const HEADER_START = DIGEST_BYTES + 4;

const stamp = z.object({ edition: z.string() });
const sha256 = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest();

/** Takes only each view's own bytes: the buffer behind it may also hold policy ids and birth dates. */
export function packParcel(header: object, arrays: readonly ArrayBufferView[]): Buffer {
  const json = Buffer.from(JSON.stringify({ edition: EDITION, ...header }));
  const views = arrays.map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
  const parcel = Buffer.concat([Buffer.alloc(HEADER_START), json, ...views]);
  parcel.writeUInt32LE(json.length, DIGEST_BYTES);
  sha256(parcel.subarray(DIGEST_BYTES)).copy(parcel);
  return parcel;
}

export function digestOf(parcel: Buffer): string {
  return parcel.toString('hex', 0, DIGEST_BYTES);
}

type ArrayType<Items> = { new (buffer: ArrayBuffer): Items; readonly BYTES_PER_ELEMENT: number };

/** Reads a parcel that is whole, of this edition and of the expected shape, and throws on any other. */
export class ParcelReader<Header> {
  readonly header: Header;
  private readonly parcel: Buffer;
  private readonly what: string;
  private position: number;

  /** `what` names the parcel in errors. */
  constructor(what: string, parcel: Buffer, schema: z.ZodType<Header>) {
    this.parcel = parcel;
    this.what = what;
    const isWhole = sha256(parcel.subarray(DIGEST_BYTES)).equals(parcel.subarray(0, DIGEST_BYTES));
    if (!isWhole || parcel.length < HEADER_START) throw this.refusal('was damaged on its way (its checksum is wrong)');
    this.position = HEADER_START + parcel.readUInt32LE(DIGEST_BYTES);
    const header: unknown = JSON.parse(parcel.toString('utf8', HEADER_START, this.position));
    const { edition } = this.checked(stamp, header);
    if (edition !== EDITION) throw this.refusal(`comes from a machine that ${differenceFrom(edition)}`);
    this.header = this.checked(schema, header);
  }

  /** The next array, as a copy: its place in the parcel need not be aligned. */
  array<Items>(type: ArrayType<Items>, length: number): Items {
    const end = this.position + length * type.BYTES_PER_ELEMENT;
    if (end > this.parcel.length) throw this.refusal('is shorter than its rows need');
    const bytes = new Uint8Array(this.parcel.subarray(this.position, end));
    this.position = end;
    return new type(bytes.buffer);
  }

  end(): void {
    if (this.position !== this.parcel.length) throw this.refusal('is longer than its rows need');
  }

  refusal(found: string): Error {
    return new Error(`${this.what} ${found}`);
  }

  private checked<Value>(schema: z.ZodType<Value>, header: unknown): Value {
    const { data, error } = schema.safeParse(header);
    if (error) throw this.refusal(`has a wrong ${error.issues[0]!.path.join('.') || 'header'}`);
    return data;
  }
}
