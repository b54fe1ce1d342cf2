import type { LibraryHandle } from 'koffi';
import { markProgress } from '../../base/child/progress.ts';
import { type Access, MutableAccess } from '../../policy/access.ts';
import type { BuildContext, Clock, Policy } from '../../policy/contract.ts';
import { MODULE, type ModuleRequest, type ReplacementModule } from '../../policy/replacement-module.ts';
import { type BridgeOptions, Callback, Field, Flag, setupOf, Trait } from './calls.ts';
import { loadFresh } from './library.ts';

const QUEUED_CALLS = 64;
const CROSSINGS_PER_MARK = 1024;
const NO_ACCESS = new MutableAccess();

/** One running copy of a compiled entry. Updates wait in shared memory until the entry has to answer. */
export class Bridge implements Policy {
  readonly library: LibraryHandle;
  /** A number as the entry's `cout` would now print it. */
  readonly format: (value: number) => string;
  readonly hasWrittenToLines: () => boolean;
  readonly queue: Float64Array;
  readonly [MODULE]?: ReplacementModule;
  private readonly call: (length: number) => number;
  private readonly flushOutput: () => void;
  private readonly clock: Clock;
  private readonly cores: number;
  private length = 0;
  private crossings = 0;

  constructor(path: string, context: BuildContext, options: BridgeOptions) {
    const { cores, config } = context;
    this.clock = context.clock;
    this.cores = cores;
    this.queue = new Float64Array(QUEUED_CALLS * (Field.Instructions + cores));

    process.env.CACHECUP_KIT_NUMBER = String(config.kitNumber);
    process.env.CACHECUP_SEED = String(options.seed >>> 0);
    this.library = loadFresh(path);
    this.call = this.caller(options.onCross);
    this.flushOutput = this.library.func('void cachecup_flush()');
    this.format = this.library.func('const char *cachecup_format(double)');
    this.hasWrittenToLines = this.library.func('bool cachecup_has_written_to_lines()');
    const traits = this.library.func('uint32_t cachecup_attach(void *, void *)')(this.queue, setupOf(context, options));
    if (traits & Trait.TakesDetails) this[MODULE] = this.asModule((traits & Trait.HearsMisses) !== 0);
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
    this.signal(Callback.Heartbeat);
  }

  /** Its final statistics, and then its destructors: so no call may follow. */
  finish(): void {
    this.signal(Callback.Finish);
    this.signal(Callback.Close);
  }

  /** Delivers the updates that wait, and writes out all that the entry has printed. */
  flush(): void {
    this.cross();
    this.flushOutput();
  }

  private caller(onCross: BridgeOptions['onCross']): (length: number) => number {
    const call = this.library.func('uint32_t cachecup_call(uint32_t)');
    if (!onCross) return call;
    return (length) => {
      const way = call(length);
      onCross(this.queue, length, way);
      return way;
    };
  }

  private asModule(hearsMisses: boolean): ReplacementModule {
    const tell = (callback: Callback, request: ModuleRequest, way: number, hit: number): void => {
      this.enqueueDetailed(callback, request, way, hit);
      if (this.length === this.queue.length) this.cross();
    };
    return {
      hearsMisses,
      victim: (request) => {
        this.enqueueDetailed(Callback.Victim, request, 0, 0);
        return this.cross();
      },
      hit: (request, way) => tell(Callback.Update, request, way, 1),
      miss: hearsMisses ? (request) => tell(Callback.Miss, request, 0, 0) : () => {},
      fill: (request, way) => tell(Callback.Update, request, way, 0),
    };
  }

  private signal(callback: Callback): void {
    this.enqueue(callback, NO_ACCESS, 0, 0);
    this.flush();
  }

  private enqueue(callback: Callback, access: Access, way: number, hit: number): void {
    const { queue, length } = this;
    queue[length + Field.VictimAddress] = access.victimAddress;
    queue[length + Field.Flags] = 0;
    this.append(callback, access, way, hit);
  }

  private enqueueDetailed(callback: Callback, request: ModuleRequest, way: number, hit: number): void {
    const { queue, length } = this;
    queue[length + Field.Flags] =
      Flag.IsDetailed | (request.isOwnPrefetch ? Flag.IsOwnPrefetch : 0) | (request.isWarmup ? Flag.IsWarmup : 0);
    queue[length + Field.Id] = request.id;
    queue[length + Field.VirtualLow] = request.virtualLow;
    queue[length + Field.VirtualHigh] = request.virtualHigh;
    this.append(callback, request, way, hit);
  }

  private append(callback: Callback, access: Access | ModuleRequest, way: number, hit: number): void {
    const { queue, clock, cores, length } = this;
    queue[length + Field.Callback] = callback;
    queue[length + Field.Core] = access.core;
    queue[length + Field.Set] = access.set;
    queue[length + Field.Way] = way;
    queue[length + Field.Address] = access.address;
    queue[length + Field.PcLow] = access.pcLow;
    queue[length + Field.PcHigh] = access.pcHigh;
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
