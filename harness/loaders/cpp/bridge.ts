import { randomUUID } from 'node:crypto';
import { copyFileSync, rmSync } from 'node:fs';
import koffi, { type LibraryHandle } from 'koffi';
import { markProgress } from '../../base/child/progress.ts';
import { type Access, MutableAccess } from '../../policy/access.ts';
import type { BuildContext, Clock, Policy } from '../../policy/contract.ts';

/** These two mirror include/bridge/call.h. */
const enum Callback {
  Init,
  Victim,
  Update,
  Heartbeat,
  Finish,
}
const enum Field {
  Callback,
  Core,
  Set,
  Way,
  Address,
  PcLow,
  PcHigh,
  VictimAddress,
  Type,
  Hit,
  Cycle,
  Instructions,
}

const QUEUED_CALLS = 64;
const BLOCK_BYTES = 56;
/** Entries read 16 lines, however many ways the config has. */
const KIT_WAYS = 16;
/** The stack that a kit executable has. */
const STACK_BYTES = 8 * 2 ** 20;
const CROSSINGS_PER_MARK = 1024;
const NO_ACCESS = new MutableAccess();

try {
  koffi.config({ sync_stack_size: STACK_BYTES });
} catch {
  // This process has used koffi already, so the entry makes do with the default stack.
}

/** The files that have been loaded. None is ever unloaded. */
const libraries = new Map<string, LibraryHandle>();

/** The system loads a file only once, so a second use needs a copy to get globals of its own. */
function loadFresh(path: string): LibraryHandle {
  const file = libraries.has(path) ? `${path}.${randomUUID()}.tmp` : path;
  try {
    if (file !== path) copyFileSync(path, file);
    const library = koffi.load(file);
    libraries.set(file, library);
    return library;
  } finally {
    if (file !== path) rmSync(file, { force: true });
  }
}

export interface BridgeOptions {
  readonly seed: number;
  /** Keeps a second copy of the lines, for `hasWrittenToLines`. */
  readonly watchLines?: boolean;
}

/** One running copy of a compiled entry. Updates wait in shared memory until the entry has to answer. */
export class Bridge implements Policy {
  readonly library: LibraryHandle;
  /** A number as the entry's `cout` would now print it. */
  readonly format: (value: number) => string;
  private readonly call: (length: number) => number;
  private readonly flushOutput: () => void;
  private readonly clock: Clock;
  private readonly cores: number;
  private readonly queue: Float64Array;
  private readonly lines: Buffer;
  private readonly trueLines: Buffer | null;
  private length = 0;
  private crossings = 0;

  constructor(path: string, context: BuildContext, { seed, watchLines }: BridgeOptions) {
    const { sets, ways, cores, lineBytes, config } = context;
    this.clock = context.clock;
    this.cores = cores;
    this.queue = new Float64Array(QUEUED_CALLS * (Field.Instructions + cores));
    this.lines = Buffer.alloc((sets * ways + KIT_WAYS) * BLOCK_BYTES);
    this.trueLines = watchLines ? Buffer.alloc(this.lines.length) : null;

    process.env.CACHECUP_KIT_NUMBER = String(config.kitNumber);
    process.env.CACHECUP_SEED = String(seed >>> 0);
    this.library = loadFresh(path);
    this.call = this.library.func('uint32_t cachecup_call(uint32_t)');
    this.flushOutput = this.library.func('void cachecup_flush()');
    this.format = this.library.func('const char *cachecup_format(double)');
    const attach = this.library.func('cachecup_attach', 'void', [...Array(3).fill('void *'), ...Array(5).fill('uint')]);
    attach(this.queue, this.lines, this.trueLines, cores, ways, Math.log2(lineBytes), config.kitNumber, seed >>> 0);
    // The machine that owns the clock may not exist yet, and the queue's zeros are the right time.
    this.queue[Field.Callback] = Callback.Init;
    this.length = Field.Instructions + cores;
    this.flush();
  }

  victim(access: Access): number {
    this.enqueue(Callback.Victim, access, 0, 0);
    return this.cross();
  }

  update(access: Access, way: number, hit: boolean): void {
    this.enqueue(Callback.Update, access, way, hit ? 1 : 0);
    if (this.length === this.queue.length) this.cross();
  }

  heartbeat(): void {
    this.enqueue(Callback.Heartbeat, NO_ACCESS, 0, 0);
    this.flush();
  }

  finish(): void {
    this.enqueue(Callback.Finish, NO_ACCESS, 0, 0);
    this.flush();
  }

  /** Delivers the updates that wait, and writes out all that the entry has printed. */
  flush(): void {
    this.cross();
    this.flushOutput();
  }

  hasWrittenToLines(): boolean {
    return this.trueLines !== null && !this.lines.equals(this.trueLines);
  }

  private enqueue(callback: Callback, access: Access, way: number, hit: number): void {
    const { queue, clock, cores, length } = this;
    queue[length + Field.Callback] = callback;
    queue[length + Field.Core] = access.core;
    queue[length + Field.Set] = access.set;
    queue[length + Field.Way] = way;
    queue[length + Field.Address] = access.address;
    queue[length + Field.PcLow] = access.pcLow;
    queue[length + Field.PcHigh] = access.pcHigh;
    queue[length + Field.VictimAddress] = access.victimAddress;
    queue[length + Field.Type] = access.type;
    queue[length + Field.Hit] = hit;
    queue[length + Field.Cycle] = clock.cycle();
    for (let core = 0; core < cores; core++) queue[length + Field.Instructions + core] = clock.instructions(core);
    this.length = length + Field.Instructions + cores;
  }

  private cross(): number {
    const { call, length } = this;
    this.length = 0;
    this.crossings = (this.crossings + 1) % CROSSINGS_PER_MARK;
    if (this.crossings === 0) markProgress();
    return call(length);
  }
}
