import type { LlcRequest } from '../../llc/llc-request.ts';
import { type AccessType, LOAD, PREFETCH, RFO, WRITEBACK } from '../../policy/access.ts';
import type { Config } from '../../policy/config.ts';
import { seededRandom } from '../../policy/random.ts';
import { syntheticStream } from '../audit/stream.ts';

const LINE_BYTES = 64;
const MOST_SETS = 8192;
const PCS = 1024;
const TYPES: readonly AccessType[] = [LOAD, LOAD, LOAD, RFO, PREFETCH, WRITEBACK];

/** The audit's stream keeps a few sets busy. This overfills them all, so that whole tables change and maps grow. */
function overfill({ cores, llc: { sets, ways } }: Config): LlcRequest[] {
  const random = seededRandom(1);
  const pcs = Array.from({ length: PCS }, () => 0x40_0000 + random.below(2 ** 24));
  const accesses: LlcRequest[] = [];
  const access = (tag: number, set: number): void => {
    const type = TYPES[random.below(TYPES.length)];
    const pcLow = type === WRITEBACK ? 0 : pcs[random.below(PCS)];
    const address = (tag * sets + set) * LINE_BYTES;
    accesses.push({ core: random.below(cores), type, address, pcLow, pcHigh: 0, history: 0 });
  };
  const tags: number[] = [];
  while (tags.length < 1.25 * ways) {
    tags.push(1 + random.below(2 ** 41 / sets));
    for (let set = 0; set < Math.min(sets, MOST_SETS); set++) {
      access(tags[tags.length - 1], set);
      if (random.chance(0.4)) access(tags[random.below(tags.length)], set);
    }
  }
  return accesses;
}

/** The LLC accesses that an entry is measured on, a stream at a time. */
export async function* streamsFor(config: Config, traces: readonly string[]): AsyncIterable<readonly LlcRequest[]> {
  yield [syntheticStream(config).accesses, overfill(config)].flat();
  if (traces.length === 0) return;
  const { traceStreams } = await import('../audit/trace-streams.ts');
  for await (const { accesses } of traceStreams(traces, config)) yield accesses;
}
