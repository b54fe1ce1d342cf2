import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it } from 'vitest';
import { scratchFolder } from '../../testing/cli.ts';
import { assemble, labelsOf, recordsOf, requireRecorder } from './testing/programs.ts';
import { recordWindows } from './windows.ts';

const [RDI, RSI, SP, RBX, RDX, RCX, RAX, R9, R15, FLAGS, IP, X87, YMM0] = [
  3, 4, 6, 7, 8, 9, 10, 12, 18, 25, 26, 28, 32,
];
/** The fixture's instructions, with its loop and calls unrolled and its string instructions counted by lines. */
const LENGTH = 88;

let program: string;
let labels: Record<string, number>;
let records: Awaited<ReturnType<typeof recordsOf>>;

async function take(skip, instructions) {
  const path = join(scratchFolder(), 'probe.trace');
  await recordWindows({ command: [program] }, [{ path, skip, instructions }], {});
  return recordsOf(path);
}

beforeEach(async (context) => {
  requireRecorder(context);
  program ??= assemble(readFileSync(new URL('./fixtures/instructions.s', import.meta.url), 'utf8'));
  labels ??= labelsOf(program);
  records ??= await take(0, LENGTH);
});

const at = (label) => records.filter(({ pc }) => pc === labels[label]);
const sorted = (numbers) => numbers.toSorted((one, other) => one - other);

/** ChampSim's rule. */
function kindOf({ sources, destinations }) {
  if (!destinations.includes(IP)) return 'none';
  const [sp, flags, ip] = [SP, FLAGS, IP].map((register) => sources.includes(register));
  const other = sources.some((register) => ![SP, FLAGS, IP].includes(register));
  const writesSp = destinations.includes(SP);
  if (!sp && !flags && !other) return 'direct jump';
  if (other && !sp && !ip && !flags) return 'indirect';
  if (ip && (flags || other) && !sp && !writesSp) return 'conditional';
  if (sp && ip && !flags && writesSp) return other ? 'indirect call' : 'direct call';
  return sp && !ip && writesSp ? 'return' : 'other';
}

describe('a recorded instruction', () => {
  it('comes once for each execution, from the first to the last', () => {
    expect([records[0].pc, records.at(-1).pc]).toEqual([labels._start, labels.exit]);
  });

  it.for([
    ['zero', [], [RAX, FLAGS]],
    ['load', [RBX, RAX], [RDX]],
    ['store', [RBX, RDX], []],
    ['global', [], [R9]],
    ['carry', [R9, R15, FLAGS], [R15, FLAGS]],
    ['select', [RSI, RDX, FLAGS], [RSI]],
    ['byte', [RDX, RCX], [RCX]],
    ['vector', [YMM0 + 1, YMM0 + 2], [YMM0 + 3]],
    ['push', [SP, RBX], [SP]],
    ['pop', [SP], [RDI, SP]],
    ['nop', [], []],
    ['widen', [RSI, RAX], [RDX, RAX]],
    ['loop', [RCX, IP], [RCX, IP]],
    ['long_load', [RBX], [X87]],
    ['long_store', [RBX, X87], [X87]],
    ['bit', [RSI, RDX], [FLAGS]],
    ['swap', [RBX, RDX, RAX], [RAX, FLAGS]],
    ['upper', [], []],
  ])('%s has its registers', ([label, sources, destinations]) => {
    const [record] = at(label);
    expect([sorted(record.sources), sorted(record.destinations)]).toEqual([sorted(sources), sorted(destinations)]);
  });

  it.for([
    ['untaken', 'conditional', [false]],
    ['taken', 'conditional', [true]],
    ['loop', 'conditional', [true, true, false]],
    ['if_zero', 'conditional', [true]],
    ['adjacent_if', 'conditional', [false]],
    ['jump', 'direct jump', [true]],
    ['adjacent', 'direct jump', [true]],
    ['jump_register', 'indirect', [true]],
    ['jump_global', 'indirect', [true]],
    ['jump_stack', 'indirect', [true]],
    ['call', 'direct call', [true]],
    ['call_register', 'indirect call', [true]],
    ['call_global', 'indirect call', [true]],
    ['return', 'return', [true, true, true]],
    ['syscall', 'none', [false]],
  ])('%s is a branch of the kind: %s', ([label, kind, outcomes]) => {
    const found = at(label).map((record) => [kindOf(record), record.isBranch, record.taken]);
    expect(found).toEqual(outcomes.map((taken) => [kind, kind !== 'none', taken]));
  });

  // For each of its records, the loads and then the stores, as offsets in the fixture's data.
  it.for(
    Object.entries({
      load: '8 /',
      store: '/ 16',
      update: '24 / 24',
      push: '/ 4088',
      nop: '/',
      call_global: '0 / 4088',
      return: '4088 /; 4088 /; 4088 /',
      fill: '/ 0; / 64; / 128; / 192',
      copy: '0 / 512; 64 / 576; 128 / 640',
      empty: '',
      compare: '0 512 /; 64 576 /',
      gather: '0 64 128 192 /',
      gather_masked: '128 384 /',
      masked_load: '8 /',
      masked_store: '/ 72',
      long_load: '128 /',
      long_store: '/ 192',
      fma: '64 /',
      xsave: '1536 / 1024 1088',
      xrstor: '1024 1088 1152 1536 /',
      split_load: '60 64 /',
      split_store: '/ 112 128',
      prefetch: '/',
      dead: '320 /',
      folded: '384 /',
      bit: '/',
      swap: '448 / 448',
    }),
  )('%s has its addresses', ([label, expected]) => {
    const offsets = (addresses) => sorted(addresses).map((address) => address - labels.data);
    const found = at(label).map(({ loads, stores }) => [...offsets(loads), '/', ...offsets(stores)].join(' '));
    expect(found.join('; ')).toBe(expected);
  });

  it('has its outcome even as the last of a window', async () => {
    const skip = records.indexOf(at('taken')[0]);
    expect(await take(skip, 1)).toEqual(at('taken'));
  });
});
