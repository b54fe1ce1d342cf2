import { type Exports, instantiate } from '../../../base/wasm.ts';
import type { Deadlock, Private, SupplyArray } from '../protocol.ts';
import type { LlcManager } from './llc-manager.ts';
import { specReader } from './spec.ts';

/** The exports of `engine/module.ts`. */
export interface Engine extends Exports {
  build(): void;
  /** Returns once this tick has ended, or sooner if a core is hungry, at a milestone or at its trace's end. */
  run(lastTick: number): void;
  beginPhase(isMeasured: boolean): void;
  tick(): number;
  coreCycle(core: number): number;
  retired(core: number): number;
  setMilestone(core: number, instructions: number): void;
  /** Until the phase ends. */
  halt(core: number): void;
  deadlock(core: number): Deadlock;
  /** It must be given blocks until this is 0 before it runs again. */
  isHungry(core: number): 0 | 1;
  supplyAt(core: number, array: SupplyArray): number;
  startBlock(core: number, instructions: number, shapes: number): void;
  endPass(core: number, deliversLast: boolean, startsAgain: boolean): void;
  hasNoMore(core: number): 0 | 1;
  coreCountersAt(core: number): number;
  privateCountersAt(core: number, cache: Private): number;
  llcCountersAt(): number;
  dramCountersAt(channel: number): number;
  validLlcLines(): number;
  llcCycle(): number;
  writeLineBack(address: number): void;
  prefetchForStream(address: number): void;
}

/** What `engine/events.ts` declares. */
export interface EngineEvents {
  onWrap(core: number): void;
  onMilestone(core: number): void;
  onBackwardReturn(core: number): void;
  onPagesReused(): void;
}

const UNUSED_CALLS = { lookUpLine() {}, installLine() {}, showStream() {}, callModule() {} };

/** The engine has yet to be built. */
export function instantiateEngine(spec: object, llc: LlcManager, events: EngineEvents): Engine {
  const hosted = { ...UNUSED_CALLS, ...llc.hosted };
  const engine: Engine = instantiate('champsim', { spec: specReader(spec, () => engine.memory), events, hosted });
  return engine;
}
