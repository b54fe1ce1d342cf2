import { hex } from '../../base/hex.ts';
import { decisionsOf, keptUntilReuse } from '../../llc/stream/decisions.ts';
import type { LlcStream } from '../../llc/stream/stream.ts';
import { REQUEST_TYPE_NAMES } from '../../policy/access.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';

const HEADER =
  'index,cycle,core,instructions,measured,type,pc,address,set,reuse_distance,belady,belady_way,belady_evicts,belady_keeps\n';
const PIECE_LETTERS = 1 << 16;

function address(value: number | undefined): string {
  return value === undefined ? '' : hex(Math.floor(value / 2 ** 32), value | 0);
}

/** The CSV, in pieces of whole lines. No cell needs quotes. */
export function* llcStreamLines(stream: LlcStream, belady: PolicyDefinition): Generator<string, void> {
  const isKept = keptUntilReuse(stream, belady);
  let lines = HEADER;
  for (const { index, request, cursor, set, outcome, way, evicted } of decisionsOf(stream, belady)) {
    const { core, type, pcHigh, pcLow } = request;
    const distance = cursor.future.distance();
    lines +=
      `${index},${cursor.clock.cycle()},${core},${cursor.clock.instructions(core)},${Number(cursor.isMeasured)},` +
      `${REQUEST_TYPE_NAMES[type]},${hex(pcHigh, pcLow)},${address(request.address)},${set},` +
      `${distance === Infinity ? '' : distance},${outcome},${way ?? ''},${address(evicted)},${Number(isKept(index))}\n`;
    if (lines.length < PIECE_LETTERS) continue;
    yield lines;
    lines = '';
  }
  yield lines;
}
