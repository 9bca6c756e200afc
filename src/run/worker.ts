import { move, transferableSymbol, valueSymbol } from 'piscina';
import { type ParsedChunk, type ParseTask, parseChunk } from '../input/portfolio/parse-chunk.js';
import { formatRowLines, type RowLines, type RowLinesTask } from '../report/row-lines.js';
import type { ShardResult, ShardTask } from '../valuation/shard-task.js';
import { valueShard } from '../valuation/value-shard.js';

// The entry of each worker thread. Every task is plain data in, plain data out; a worker writes nothing.

export const parse = (task: ParseTask): ParsedChunk => handOver(parseChunk(task));
export const value = (task: ShardTask): ShardResult => handOver(valueShard(task));
export const format = (task: RowLinesTask): RowLines => handOver(formatRowLines(task));

/** Moves the result's typed arrays to the main thread instead of copying them. */
function handOver<Result extends object>(result: Result): Result {
  const buffers = new Set<ArrayBufferLike>();
  const collect = (part: unknown) => {
    if (ArrayBuffer.isView(part)) buffers.add(part.buffer);
    else if (typeof part === 'object' && part !== null && !Array.isArray(part)) Object.values(part).forEach(collect);
  };
  collect(result);
  return move({ [transferableSymbol]: [...buffers], [valueSymbol]: result } as never) as Result;
}
