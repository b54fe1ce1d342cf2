import { Step } from '../agenda.ts';
import type { Alarm } from '../clock.ts';
import type { FrontEnd } from './front-end.ts';
import type { LoadStore } from './load-store.ts';
import type { CoreParts } from './parts.ts';
import type { Scheduler } from './scheduler.ts';

export interface TurnParts extends CoreParts {
  readonly frontEnd: FrontEnd;
  readonly scheduler: Scheduler;
  readonly loadStore: LoadStore;
  readonly alarm: Alarm;
  readonly thaw: Alarm;
  retire(): void;
}

/** A core's turn: those of its steps that have work, in order, and then the cycle of its next turn. */
export function createTurn(parts: TurnParts): () => void {
  const { clock, agenda, rob, frontEnd, scheduler, loadStore, retire, alarm, thaw } = parts;
  const { itlb, dtlb, stlb, l1i, l1d, l2 } = parts.caches;

  function takeSteps(now: number): void {
    if (agenda.take(Step.Read)) frontEnd.read();
    if (agenda.take(Step.OfferToItlb)) frontEnd.offerToItlb();
    if (agenda.take(Step.OfferToL1i)) frontEnd.offerToL1i();
    if (agenda.take(Step.Dispatch)) scheduler.dispatch();
    if (agenda.take(Step.Execute)) scheduler.execute();
    if (agenda.take(Step.EnterLoads)) loadStore.enterLoads();
    if (agenda.take(Step.EnterStores)) loadStore.enterStores();
    if (agenda.take(Step.IssueStore)) loadStore.issueStore();
    if (agenda.take(Step.IssueLoads)) loadStore.issueLoads();

    // Whatever joins a cache's queue plans its own tick, so only work that is left over needs one planned here.
    if (agenda.take(Step.TickItlb) && itlb.cache.tick() <= now) agenda.soon(Step.TickItlb);
    if (agenda.take(Step.TickDtlb) && dtlb.cache.tick() <= now) agenda.soon(Step.TickDtlb);
    if (agenda.take(Step.TickStlb) && stlb.tick() <= now) agenda.soon(Step.TickStlb);
    if (agenda.take(Step.TickL1i) && l1i.cache.tick() <= now) agenda.soon(Step.TickL1i);
    if (agenda.take(Step.TickL1d)) {
      if (l1d.cache.tick() <= now) agenda.soon(Step.TickL1d);
      if (rob.awaitsWriteRoom) agenda.soon(Step.Retire);
    }
    if (agenda.take(Step.TickL2) && l2.tick() <= now) agenda.soon(Step.TickL2);

    if (agenda.take(Step.CollectItlb)) frontEnd.collectFromItlb();
    if (agenda.take(Step.CollectL1i)) frontEnd.collectFromL1i();
    if (agenda.take(Step.CollectDtlb)) loadStore.collectFromDtlb();
    if (agenda.take(Step.CollectL1d)) loadStore.collectFromL1d();
    if (agenda.take(Step.Complete)) scheduler.complete();
    if (agenda.take(Step.Retire)) retire();
  }

  return function turn(): void {
    const { now } = clock;
    if (now >= thaw.at) {
      agenda.startTurn(now);
      takeSteps(now);
    }
    if (now >= thaw.at) alarm.at = agenda.nextTurnAfter(now);
    else {
      // A frozen core misses whatever was planned for the cycles that it skips.
      agenda.soon(Step.All);
      alarm.at = thaw.at;
    }
  };
}
