import { seededRandom } from '../../harness/policy/random.ts';
import { randomTrace } from '../../harness/testing/random-trace.ts';
import type { TraceRecord } from '../../harness/testing/records.ts';
import type { TraceFormat } from '../../harness/trace/formats/format.ts';

const SP = 6;
const FLAGS = 25;
const IP = 26;
const OTHER = 3;
/** Each one seen holds a physical register for good, and the stock core has 128. */
const REGISTERS = 60;

/** The registers by which ChampSim tells each kind of branch. */
const KINDS = {
  directJump: { reads: [], writes: [IP] },
  indirect: { reads: [OTHER], writes: [IP] },
  conditional: { reads: [IP, FLAGS], writes: [IP] },
  directCall: { reads: [SP, IP], writes: [SP, IP] },
  indirectCall: { reads: [SP, IP, OTHER], writes: [SP, IP] },
  return: { reads: [SP], writes: [SP, IP] },
  other: { reads: [FLAGS], writes: [IP] },
  none: { reads: [OTHER], writes: [OTHER] },
};
type Kind = keyof typeof KINDS;

/** Blends of kinds: mostly conditional, calls that overflow the return stack, and all alike. */
const BLENDS: readonly (readonly Kind[])[] = [
  ['conditional', 'conditional', 'conditional', 'conditional', 'directJump', 'directCall', 'return'],
  ['conditional', 'directCall', 'directCall', 'indirectCall', 'return', 'return'],
  Object.keys(KINDS) as Kind[],
];

/** `randomTrace` with what only ChampSim's machine looks at: kinds of branch, returns, and repeated stores. */
export function randomProgram(seed: number, length: number, format: TraceFormat): TraceRecord[] {
  const random = seededRandom(seed + 1);
  const blend = BLENDS[random.below(BLENDS.length)];
  const repeatedStoreShare = random.chance(0.3) ? 0.2 : 0;
  const fold = (registers: readonly number[] = []): number[] => registers.map((name) => name % REGISTERS);
  const kinds = new Map<TraceRecord['pc'], Kind>();
  const calls: number[] = [];
  const records = randomTrace(seed, length, format).flatMap((record): TraceRecord[] => {
    const [store = 0] = record.stores ?? [];
    const stores = random.chance(repeatedStoreShare) ? [store, store] : record.stores;
    if (!record.branch) return [{ ...record, stores, reads: fold(record.reads), writes: fold(record.writes) }];
    const kind = kinds.get(record.pc) ?? blend[random.below(blend.length)];
    kinds.set(record.pc, kind);
    if (kind === 'directCall' || kind === 'indirectCall') calls.push(Number(record.pc));
    const call = kind === 'return' ? calls.pop() : undefined;
    // A return lands just after its call, by a distance that depends on the call.
    return [{ ...record, ...KINDS[kind] }, ...(call === undefined ? [] : [{ pc: call + 1 + (call % 13) }])];
  });
  return records.slice(0, length);
}
