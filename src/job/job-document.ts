import { readFileSync, statSync } from 'node:fs';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from 'yaml';
import { CadanganError, codeOf, messageOf } from '../common/errors.js';
import type { JobProblem } from './job.js';

const MAX_JOB_BYTES = 1024 * 1024;
const MAX_ALIAS_EXPANSIONS = 10_000;
const MAX_PROBLEMS_SHOWN = 20;

/** A job file's YAML, with the means to point at a line of it. */
export class JobDocument {
  /** Every scalar is the text that was typed, or null where nothing was. */
  readonly data: unknown;
  private readonly path: string;
  private readonly lines = new LineCounter();
  private readonly document: Document;

  constructor(path: string) {
    this.path = path;
    const text = readText(path);
    this.document = parseDocument(text, { lineCounter: this.lines, merge: true, prettyErrors: false });
    const [error] = this.document.errors;
    if (error) {
      const { line } = this.lines.linePos(error.pos[0]);
      const cure = 'Check the indentation and brackets there, and put quotes around a value that starts with { or *.';
      throw new CadanganError('job', `${path}, line ${line}: this is not valid YAML (${error.message}). ${cure}`);
    }
    visit(this.document, {
      Seq: (_, list) =>
        this.refuseDecimalComma(list.flow ? text.slice(list.range![0], list.range![1]) : '', list.range![0]),
      Scalar(key, node) {
        const isTyped = typeof node.value === 'number' || typeof node.value === 'boolean';
        if (isTyped || (key === 'key' && node.value === null)) node.value = node.source;
      },
    });
    try {
      this.data = this.document.toJS({ maxAliasCount: MAX_ALIAS_EXPANSIONS });
    } catch (cause) {
      const cure = `Each *alias needs its &anchor above it, and aliases may expand ${MAX_ALIAS_EXPANSIONS} times at most.`;
      throw new CadanganError('job', `${path}: ${messageOf(cause)}. ${cure}`, { cause });
    }
  }

  /** Fails with every problem, each at its line. */
  refuse(problems: readonly JobProblem[]): never {
    const lines = problems.map(({ path, message, lineKey }) => {
      const line = this.lineOf(lineKey === undefined ? path : [...path, lineKey]);
      const subject = path.length > 0 ? path.map(String).join('.') : 'the job';
      return `${this.path}${line ? `, line ${line}` : ''}: ${subject} ${message}`;
    });
    const distinct = [...new Set(lines)];
    const hidden = distinct.splice(MAX_PROBLEMS_SHOWN).length;
    throw new CadanganError('job', [...distinct, ...(hidden > 0 ? [`… and ${hidden} more.`] : [])].join('\n'));
  }

  /** In a list, 1,5% is two items. Only a list with no spaces at all may have a 0 before a percentage that way. */
  private refuseDecimalComma(list: string, offset: number): void {
    const typed = (list.includes(', ') ? /[[\s,](-?\d+,\d+%)/ : /[[,](-?[1-9]\d*,\d+%)/).exec(list)?.[1];
    if (!typed) return;
    const cure = `Write ${typed.replace(',', '.')} for one rate, or ${typed.replace(',', ', ')} for two.`;
    throw new CadanganError(
      'job',
      `${this.path}, line ${this.lines.linePos(offset).line}: in a list, ${typed} reads two ways. ${cure}`,
    );
  }

  /** The line of the deepest key of `path` that the file has. */
  private lineOf(path: readonly PropertyKey[]): number | undefined {
    let node: unknown = this.document.contents;
    let offset: number | undefined;
    for (const step of path) {
      if (isAlias(node)) node = node.resolve(this.document);
      const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === String(step)) : undefined;
      node = isSeq(node) ? node.items[Number(step)] : pair?.value;
      const place = pair ? pair.key : node;
      if (!isNode(place)) break;
      offset = place.range?.[0];
    }
    return offset === undefined ? undefined : this.lines.linePos(offset).line;
  }
}

function readText(path: string): string {
  let bytes: Buffer;
  try {
    const file = statSync(path);
    if (!file.isFile()) throw new Error('it is not a file');
    if (file.size > MAX_JOB_BYTES) throw new Error('it is over the limit of 1 MB; is it the portfolio?');
    bytes = readFileSync(path);
  } catch (cause) {
    const why =
      codeOf(cause) === 'ENOENT'
        ? 'there is no such file. `cadangan init DIR` writes one to start from'
        : messageOf(cause);
    throw new CadanganError('job', `Cannot read the job file ${path}: ${why}.`, { cause });
  }
  const mark = bytes.length >= 2 ? bytes.readUInt16BE() : 0;
  const text = new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8').decode(bytes);
  // Text pasted from a web page or a document brings non-breaking spaces, which YAML does not take for spaces.
  return text.replace(/\r\n?/g, '\n').replace(/(?<=^|[:,-])[ \u00a0]+/gm, (spaces) => ' '.repeat(spaces.length));
}
