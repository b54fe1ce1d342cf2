import { type BuildOptions, type BuiltPolicy, buildPolicy } from '../../harness/llc/build.ts';
import type { LlcRequest } from '../../harness/llc/llc-request.ts';
import { UntimedCache } from '../../harness/llc/untimed-cache.ts';
import { extendConfig, type KitConfigName, kitConfig } from '../../harness/machines/crc2/config/kit-configs.ts';
import { type AccessType, LOAD } from '../../harness/policy/access.ts';
import type { Config } from '../../harness/policy/config.ts';
import type { PolicyDefinition } from '../../harness/policy/contract.ts';
import { totalBits } from '../../harness/policy/ledger.ts';

export interface BenchOptions extends Omit<BuildOptions, 'config' | 'clock'> {
  readonly config?: KitConfigName;
  readonly sets?: number;
  readonly ways?: number;
  /** A hit shows the request's own address, as in a small cache under `screen`. */
  readonly restampsOnHit?: boolean;
}

export interface Touch {
  readonly set?: number;
  readonly pc?: number;
  readonly type?: AccessType;
  readonly core?: number;
  readonly offset?: number;
  readonly history?: number;
}

export interface Outcome {
  readonly hit: boolean;
  readonly way: number;
  readonly bypassed: boolean;
  /** The tag of the line that left, if one did. */
  readonly evicted: number | undefined;
}

/** The tags `first`, `first` + 1 and so on. */
export function tags(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

export function benchConfig(options: BenchOptions): Config {
  const base = kitConfig(options.config ?? 'config1');
  return extendConfig(base, { llc: { sets: options.sets ?? base.llc.sets, ways: options.ways ?? base.llc.ways } });
}

export function requestFor(tag: number, touch: Touch, sets: number, lineBytes = 64): LlcRequest {
  const pc = touch.pc ?? 0x400000;
  return {
    address: (tag * sets + (touch.set ?? 0)) * lineBytes + (touch.offset ?? 0),
    type: touch.type ?? LOAD,
    core: touch.core ?? 0,
    pcLow: pc >>> 0,
    pcHigh: Math.floor(pc / 2 ** 32),
    history: touch.history ?? 0,
  };
}

/** A policy in an untimed cache, driven by hand. Tags start at 1, since a victim's address of 0 means "none". */
export class PolicyBench {
  readonly built: BuiltPolicy;
  /** What the policy's clock reads, as cycles and as each core's instructions. */
  time = 0;
  private readonly cache: UntimedCache;
  private lastWay = 0;
  private lastVictim = 0;

  constructor(definition: PolicyDefinition, options: BenchOptions = {}) {
    const config = benchConfig(options);
    const clock = { cycle: () => this.time, instructions: () => this.time };
    this.built = buildPolicy(definition, { ...options, config, clock });
    const { policy } = this.built;
    const update: typeof policy.update = (access, way, hit) => {
      this.lastWay = way;
      this.lastVictim = access.victimAddress;
      policy.update(access, way, hit);
    };
    this.cache = new UntimedCache({ ...this.built, policy: { ...policy, update } }, options);
  }

  get bits(): number {
    return totalBits(this.built.ledger.items);
  }

  /** The live cells of the table with this name. */
  table(name: string): Int32Array | Float64Array {
    const state = this.built.ledger.items.find((item) => item.name === name)?.state;
    if (!state || state instanceof Map) throw new Error(`no table is named "${name}"`);
    return state;
  }

  /** Accesses the line with this tag, by default in set 0 with a load. */
  touch(tag: number, touch: Touch = {}): Outcome {
    const { sets, ways, lineBytes } = this.built;
    Object.assign(this.cache.request, requestFor(tag, touch, sets, lineBytes));
    const hit = this.cache.access();
    const evicted = this.lastVictim === 0 ? undefined : Math.floor(this.lastVictim / lineBytes / sets);
    return { hit, way: this.lastWay, bypassed: this.lastWay === ways, evicted };
  }

  /** Touches the tags in order, `passes` times over, and counts the hits. */
  hits(sequence: readonly number[], touch: Touch = {}, passes = 1): number {
    let hits = 0;
    for (let pass = 0; pass < passes; pass++) for (const tag of sequence) if (this.touch(tag, touch).hit) hits++;
    return hits;
  }
}
