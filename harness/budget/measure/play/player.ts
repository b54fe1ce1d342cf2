import { storedPath } from '../../../base/built-files.ts';
import { markProgress } from '../../../base/child/progress.ts';
import { buildPolicy } from '../../../llc/build.ts';
import { LlcRequest } from '../../../llc/llc-request.ts';
import { ManagedCache } from '../../../llc/managed-cache.ts';
import { Bridge } from '../../../loaders/cpp/bridge.ts';
import type { BridgeOptions } from '../../../loaders/cpp/calls.ts';
import type { Config } from '../../../policy/config.ts';
import type { Clock, Policy } from '../../../policy/contract.ts';

const INSTRUCTIONS_PER_ACCESS = 23;
const CYCLES_PER_ACCESS = 61;
const FIRST_ACCESS = Object.assign(new LlcRequest(), { address: 2 ** 32, pcLow: 0x40_0000 });

/** A fresh copy of a stored library, in an untimed cache. */
export class Player {
  readonly bridge: Bridge;
  private played = 0;
  private readonly cache: ManagedCache;

  constructor(library: string, config: Config, options: Omit<BridgeOptions, 'seed'> = {}) {
    const clock: Clock = {
      cycle: () => this.played * CYCLES_PER_ACCESS,
      instructions: () => this.played * INSTRUCTIONS_PER_ACCESS,
    };
    const built = buildPolicy(
      { name: 'probe', build: (context) => new Bridge(storedPath(library), context, { seed: 1, ...options }) },
      { config, clock },
    );
    const bridge = built.policy as Bridge;
    const policy: Policy = {
      victim: (access) => bridge.victim(access),
      update: (access, way, hit) => bridge.update(access, way, hit),
    };
    this.bridge = bridge;
    this.cache = new ManagedCache({ ...built, policy });
    // A miss and a hit come before any watch starts, so that what is set up at first use counts as constant.
    this.play([FIRST_ACCESS, FIRST_ACCESS]);
  }

  play(accesses: readonly LlcRequest[]): void {
    for (const access of accesses) {
      this.played++;
      Object.assign(this.cache.request, access);
      if (!this.cache.lookup()) this.cache.install(true);
    }
    this.bridge.flush();
    markProgress();
  }
}
