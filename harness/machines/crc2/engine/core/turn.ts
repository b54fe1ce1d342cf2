import { Cycle } from '../../../shared/engine/cycle';
import { clock } from '../clock';
import { l1d } from '../private/l1d';
import { l1i } from '../private/l1i';
import { l2 } from '../private/l2';
import { dtlb, itlb, stlb } from '../private/tlbs';
import { agenda, Step } from './agenda';
import { frontEnd } from './front-end';
import { loadStore } from './load-store';
import { retirement } from './retirement';
import { rob } from './rob';
import { scheduler } from './scheduler';

/** The core's turn: those of its steps that have work, in order. Returns the cycle of its next turn. */
export function takeTurn(now: Cycle): Cycle {
  clock.now = now;
  if (now >= agenda.frozenUntil) {
    agenda.startTurn();
    if (agenda.hasAny(Step.Fetching)) fetch();
    if (agenda.take(Step.Dispatch)) scheduler.dispatch();
    if (agenda.take(Step.Execute)) scheduler.execute();
    if (agenda.hasAny(Step.LoadsAndStores)) enterAndIssue();
    if (agenda.hasAny(Step.Ticks)) tickCaches(now);
    if (agenda.hasAny(Step.Collects)) collect();
    if (agenda.take(Step.Complete)) scheduler.complete();
    if (agenda.take(Step.Retire)) retirement.retire();
  }
  if (now >= agenda.frozenUntil) return agenda.nextTurn();
  // A frozen core misses whatever was planned for the cycles that it skips.
  agenda.soon(Step.All);
  return agenda.frozenUntil;
}

function fetch(): void {
  if (agenda.take(Step.Read)) frontEnd.read();
  if (agenda.take(Step.OfferToItlb)) frontEnd.offerToItlb();
  if (agenda.take(Step.OfferToL1i)) frontEnd.offerToL1i();
}

function enterAndIssue(): void {
  if (agenda.take(Step.EnterLoads)) loadStore.enterLoads();
  if (agenda.take(Step.EnterStores)) loadStore.enterStores();
  if (agenda.take(Step.IssueStore)) loadStore.issueStore();
  if (agenda.take(Step.IssueLoads)) loadStore.issueLoads();
}

/** Whatever joins a cache's queue plans its own tick, so only work that is left over needs one planned here. */
function tickCaches(now: Cycle): void {
  if (agenda.take(Step.TickItlb) && itlb.tick() <= now) agenda.soon(Step.TickItlb);
  if (agenda.take(Step.TickDtlb) && dtlb.tick() <= now) agenda.soon(Step.TickDtlb);
  if (agenda.take(Step.TickStlb) && stlb.tick() <= now) agenda.soon(Step.TickStlb);
  if (agenda.take(Step.TickL1i) && l1i.tick() <= now) agenda.soon(Step.TickL1i);
  if (agenda.take(Step.TickL1d)) {
    if (l1d.tick() <= now) agenda.soon(Step.TickL1d);
    if (rob.awaitsWriteRoom) agenda.soon(Step.Retire);
  }
  if (agenda.take(Step.TickL2) && l2.tick() <= now) agenda.soon(Step.TickL2);
}

function collect(): void {
  if (agenda.take(Step.CollectItlb)) frontEnd.collectFromItlb();
  if (agenda.take(Step.CollectL1i)) frontEnd.collectFromL1i();
  if (agenda.take(Step.CollectDtlb)) loadStore.collectFromDtlb();
  if (agenda.take(Step.CollectL1d)) loadStore.collectFromL1d();
}
