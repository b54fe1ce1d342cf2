import { markProgress } from '../../base/child/progress.ts';
import { type Access, MutableAccess, REQUEST_TYPE_NAMES } from '../../policy/access.ts';
import { needsFuture, needsHistory, type TrainingRun } from '../../policy/capabilities.ts';
import type { Params, PolicyDefinition } from '../../policy/contract.ts';
import { totalBits } from '../../policy/ledger.ts';
import { type BuildOptions, type BuiltPolicy, buildPolicy } from '../build.ts';
import { describeRequest, LlcRequest } from '../llc-request.ts';
import { UntimedCache } from '../untimed-cache.ts';
import type { RequestBlock } from './block.ts';
import { Cursor } from './cursor.ts';
import { Outcome, type OutcomeListener, Outcomes } from './outcomes.ts';
import type { LlcStream, StreamShape } from './stream.ts';

export interface ReplayOptions extends Pick<BuildOptions, 'params' | 'seed'> {
  /** What a profile pass trains on. By default it is the stream itself. */
  readonly training?: LlcStream;
  observe?(request: LlcRequest, hit: boolean, isMeasured: boolean): void;
  readonly listener?: OutcomeListener;
}

type RequestCounts = Record<(typeof REQUEST_TYPE_NAMES)[number], { hits: number; misses: number }>;

export interface ReplayResult {
  /** The measured loads and RFOs of all cores. */
  readonly demands: number;
  readonly demandMisses: number;
  /** Each core's measured requests. */
  readonly llc: readonly RequestCounts[];
  /** The share of the places that held a line at the end. */
  readonly occupancy: number;
  /** Of its ledger. */
  readonly bits: number;
  /** The policy's own counters, warm-up included. */
  readonly statistics: Readonly<Record<string, number>>;
}

const COUNTS_PER_CORE = 2 * REQUEST_TYPE_NAMES.length;

/** Plays blocks to a cache, and counts how the measured requests fare. */
class Player {
  /** By core, then type, then miss or hit. */
  private readonly counts: Float64Array;
  readonly cache: UntimedCache;
  private readonly cores: number;
  private readonly historyMask: number;
  private readonly outcomes = new Outcomes();
  /** Of the request that is being served. */
  private place = 0;

  constructor(
    { config, isSmallCache }: StreamShape,
    built: BuiltPolicy,
    private readonly cursor: Cursor,
    private readonly options: ReplayOptions,
  ) {
    const { flags, victims } = this.outcomes;
    const onWriteback = (line: number): void => {
      flags[this.place] = Outcome.WritesBack;
      victims[this.place] = line;
    };
    this.cache = new UntimedCache(built, { restampsOnHit: isSmallCache, onWriteback });
    this.cores = config.cores;
    this.historyMask = needsHistory(built.definition) ? -1 : 0;
    this.counts = new Float64Array(config.cores * COUNTS_PER_CORE);
  }

  play(block: RequestBlock): void {
    const { cursor, cache, counts, historyMask } = this;
    const { observe, listener } = this.options;
    const flags = this.outcomes.flags.fill(0);
    const { request } = cache;
    for (let index = 0; index < block.length; index++) {
      cursor.read(block, index, request);
      request.history &= historyMask;
      this.place = index;
      const hit = cache.access();
      const { isMeasured } = cursor;
      observe?.(request, hit, isMeasured);
      flags[index] |= hit ? Outcome.Hit : 0;
      if (isMeasured) counts[request.core * COUNTS_PER_CORE + 2 * request.type + Number(hit)]++;
    }
    listener?.hear(block, this.outcomes);
  }

  countsByCore(): RequestCounts[] {
    return Array.from({ length: this.cores }, (_, core) => {
      const counts = this.counts.subarray(core * COUNTS_PER_CORE);
      const byType = REQUEST_TYPE_NAMES.map((name, type) => [
        name,
        { hits: counts[2 * type + 1], misses: counts[2 * type] },
      ]);
      return Object.fromEntries(byType);
    });
  }
}

/** Puts a stream through a policy, from an empty cache and with no timing. */
export function replay(stream: LlcStream, definition: PolicyDefinition, options: ReplayOptions = {}): ReplayResult {
  const { params, seed, training = stream } = options;
  const cursor = new Cursor();
  const built = buildPolicy(definition, {
    config: stream.config,
    lineBytes: stream.lineBytes,
    params,
    seed,
    clock: cursor.clock,
    future: needsFuture(definition) ? cursor.future : undefined,
    profile: profileOf(definition, params, training),
  });
  const player = new Player(stream, built, cursor, options);
  for (const block of stream.blocks()) {
    player.play(block);
    markProgress();
  }
  const llc = player.countsByCore();
  const demands = llc.flatMap(({ load, rfo }) => [load, rfo]);
  return {
    demands: demands.reduce((sum, { hits, misses }) => sum + hits + misses, 0),
    demandMisses: demands.reduce((sum, { misses }) => sum + misses, 0),
    llc,
    occupancy: player.cache.occupancy(),
    bits: totalBits(built.ledger.items),
    statistics: Object.fromEntries(built.statistics),
  };
}

/** What the policy's profile pass, if it has one, makes of a stream. */
export function profileOf(definition: PolicyDefinition, params: Params | undefined, stream: LlcStream): unknown {
  if (!definition.needs?.includes('profile pass')) return undefined;
  return definition.profile?.(trainingOver(stream), { ...definition.params, ...params });
}

export function trainingOver(stream: LlcStream): TrainingRun {
  const { cores, llc } = stream.config;
  const describe = describerFor(stream);
  return {
    sets: llc.sets,
    ways: llc.ways,
    cores,
    forEach(visit) {
      const cursor = new Cursor();
      const request = new LlcRequest();
      for (const block of stream.blocks()) {
        for (let index = 0; index < block.length; index++) {
          cursor.read(block, index, request);
          visit(describe(request), cursor.future);
        }
        markProgress();
      }
    },
    replay(definition, params, observe) {
      replay(stream, definition, { params, observe: (request, hit) => observe(describe(request), hit) });
    },
  };
}

function describerFor({ config, lineBytes }: StreamShape): (request: LlcRequest) => Access {
  const access = Object.seal(new MutableAccess());
  return (request) => {
    const line = Math.floor(request.address / lineBytes);
    return describeRequest(access, request, line, line & (config.llc.sets - 1));
  };
}
