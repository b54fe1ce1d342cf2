import { markProgress } from '../../base/child/progress.ts';
import { type Access, isDemand, MutableAccess } from '../../policy/access.ts';
import { needsFuture, needsHistory, type TrainingRun } from '../../policy/capabilities.ts';
import type { Params, PolicyDefinition } from '../../policy/contract.ts';
import { totalBits } from '../../policy/ledger.ts';
import { type BuildOptions, buildPolicy } from '../build.ts';
import { describeRequest, LlcRequest } from '../llc-request.ts';
import { UntimedCache } from '../untimed-cache.ts';
import type { RequestBlock } from './block.ts';
import { Cursor } from './cursor.ts';
import type { LlcStream, StreamShape } from './stream.ts';

export interface ReplayOptions extends Pick<BuildOptions, 'params' | 'seed'> {
  /** What a profile pass trains on. By default it is the stream itself. */
  readonly training?: LlcStream;
  observe?(request: LlcRequest, hit: boolean): void;
}

export interface ReplayResult {
  /** The measured loads and RFOs of all cores. */
  readonly demands: number;
  readonly demandMisses: number;
  /** Of its ledger. */
  readonly bits: number;
  /** The policy's own counters, warm-up included. */
  readonly statistics: Readonly<Record<string, number>>;
}

/** Plays blocks to a cache, and counts how the measured demands fare. */
class Player {
  demands = 0;
  demandMisses = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly cache: UntimedCache,
    private readonly historyMask: number,
    private readonly observe: ReplayOptions['observe'],
  ) {}

  play(block: RequestBlock): void {
    const { cursor, cache, historyMask, observe } = this;
    const { request } = cache;
    for (let index = 0; index < block.length; index++) {
      cursor.read(block, index, request);
      request.history &= historyMask;
      const hit = cache.access();
      observe?.(request, hit);
      if (!isDemand(request.type) || !cursor.isMeasured) continue;
      this.demands++;
      if (!hit) this.demandMisses++;
    }
  }
}

/** Puts a stream through a policy, from an empty cache and with no timing. */
export function replay(stream: LlcStream, definition: PolicyDefinition, options: ReplayOptions = {}): ReplayResult {
  const { params, seed, training = stream, observe } = options;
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
  const cache = new UntimedCache(built, { restampsOnHit: stream.isSmallCache });
  const player = new Player(cursor, cache, needsHistory(definition) ? -1 : 0, observe);
  for (const block of stream.blocks()) {
    player.play(block);
    markProgress();
  }
  const { demands, demandMisses } = player;
  return {
    demands,
    demandMisses,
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
