import { Cycle } from '../../../shared/engine/cycle';
import { Fifo } from '../../../shared/engine/fifo';
import { KEY_INDEX_BYTES, KeyIndex } from '../../../shared/engine/key-index';
import { ahead, allocate, Cells, trailing } from '../../../shared/engine/storage';
import { CacheCounter, Outcome, Prefetcher, Replacement, ShareCounter } from '../../protocol';
import { Channel, Receiver } from '../channel/channel';
import { Queue } from '../channel/queue';
import { Flag, Request } from '../channel/request';
import { Spec } from '../spec';
import { Part, Role } from '../time/part';
import { Blocks } from './blocks';
import { Level } from './levels';
import { Strides } from './prefetchers';

const QUEUES = 7;

/** What a cache or TLB holds. `turn.ts` says what it does. */
@unmanaged
export class Cache<L extends Level> extends Receiver {
  hitLatency: Cycle;
  fillLatency: Cycle;
  /** `max_tag_check` times the hit latency. */
  pipelineSize: i64;
  maxTagCheck: i32;
  maxFill: i32;
  mshrSize: i64;
  mshrsInUse: i32;
  /** In the pipeline. */
  untranslated: i32;
  /** In the pipeline and the stash. */
  unasked: i32;
  below: Channel;
  tlb: Channel;
  blocks: Blocks;
  counters: Cells<u64>;
  prefetcher: Prefetcher;
  strides: Strides | null;
  /** A bit for each type that runs the prefetcher, unless the request has one of the flags. */
  activatingTypes: i32;
  unseenFlags: i32;
  /** The core that a prefetch is charged to. */
  lastCore: i32;
  prefetchesAsLoad: bool;
  prefetchesVirtual: bool;
  mergesByByte: bool;
  /** The stash was full, and only untranslated requests were waiting to be admitted. */
  isBarred: bool;
  /** The host's module is told of misses. */
  reportsMisses: bool;
  /** The host's policy steers a stream prefetcher. */
  followsStreams: bool;
  padding: u16;

  build(machine: Spec, spec: Spec, role: Role, replacement: Replacement): void {
    const isDpc4 = machine.flag('isDpc4');
    const cores = machine.part('cores').int('length');
    this.role = role;
    this.period = spec.long('period');
    this.hitLatency = spec.long('hitLatency');
    this.fillLatency = spec.long('fillLatency');
    this.maxTagCheck = spec.int('maxTagCheck');
    this.pipelineSize = this.hitLatency * this.maxTagCheck;
    this.maxFill = spec.int('maxFill');
    this.mshrSize = spec.long('mshrSize');
    this.blocks = Blocks.of(spec.int('sets'), spec.int('ways'), replacement, isDpc4);
    this.counters = Cells.allocate<u64>(CacheCounter.Shares + cores * ShareCounter.Count);
    this.prefetcher = spec.int('prefetcher');
    if (this.prefetcher === Prefetcher.IpStride) this.strides = Strides.create();
    if (this.prefetcher !== Prefetcher.None) this.activatingTypes = spec.int('prefetchActivate');
    this.unseenFlags = Flag.OwnPrefetch | (isDpc4 ? Flag.Fetch : 0);
    this.prefetchesAsLoad = spec.flag('prefetchAsLoad');
    this.prefetchesVirtual = spec.flag('virtualPrefetch');
    for (let index = 0; index < QUEUES; index++) this.queueAt(index).open();
    this.prefetches.capacity = spec.int('ownPqSize');
  }

  connect(sender: Part, spec: Spec): Channel {
    return this.openChannel(sender, spec.int('rqSize'), spec.int('wqSize'), spec.int('pqSize'));
  }

  get level(): L {
    return changetype<L>(this);
  }

  get pipeline(): Queue {
    return this.queueAt(0);
  }

  /** MSHRs whose answers have come. */
  get returned(): Fifo<Request> {
    return this.queueAt(1);
  }

  /** Its own prefetch queue. */
  get prefetches(): Queue {
    return this.queueAt(2);
  }

  /** The stash is these, and then `stash`, which holds the untranslated. */
  get translatedStash(): Queue {
    return this.queueAt(3);
  }

  get stash(): Queue {
    return this.queueAt(4);
  }

  /** Writebacks that missed. */
  get writes(): Fifo<Request> {
    return this.queueAt(5);
  }

  /** Between the two halves of a lookup. */
  get missed(): Fifo<Request> {
    return this.queueAt(6);
  }

  get mshrs(): KeyIndex<Request> {
    return changetype<KeyIndex<Request>>(this.queueAt(QUEUES));
  }

  /** Whether it holds no request from above. */
  get isDrained(): bool {
    return (
      (this.occupied | this.pipeline.length | this.translatedStash.length | this.stash.length | this.mshrsInUse) === 0
    );
  }

  count(request: Request, outcome: Outcome): void {
    this.countFor(request.core, ShareCounter.Requests + i32(request.type) * Outcome.Count + outcome);
  }

  countFor(core: i32, counter: i32): void {
    this.counters[CacheCounter.Shares + core * ShareCounter.Count + counter]++;
  }

  private queueAt(index: i32): Queue {
    return ahead(trailing<Cache<L>, Queue>(this), index);
  }
}

export function createCache<L extends Level>(
  machine: Spec,
  spec: Spec,
  role: Role,
  replacement: Replacement,
): Cache<L> {
  const cache = allocate<Cache<L>>(offsetof<Cache<L>>() + QUEUES * offsetof<Queue>() + KEY_INDEX_BYTES);
  cache.build(machine, spec, role, replacement);
  return cache;
}
