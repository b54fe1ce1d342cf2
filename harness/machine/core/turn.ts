import { type Alarm, Cycle, earlier, later } from '../clock.ts';
import type { Tally } from '../tally.ts';
import type { FrontEnd } from './front-end.ts';
import type { LoadStore } from './load-store.ts';
import type { CoreParts } from './parts.ts';
import type { Retirement } from './retirement.ts';
import type { Scheduler } from './scheduler.ts';

export interface TurnParts extends CoreParts {
  readonly frontEnd: FrontEnd;
  readonly scheduler: Scheduler;
  readonly loadStore: LoadStore;
  readonly retirement: Retirement;
  readonly tally: Tally;
  readonly alarm: Alarm;
  readonly thaw: Alarm;
  onMilestone(): void;
}

/** A core's turn: its ten steps in order, and then the cycle of its next. */
export function createTurn(parts: TurnParts): () => void {
  const { clock, frontEnd, scheduler, loadStore, retirement, tally, alarm, thaw, onMilestone } = parts;
  const { itlb, dtlb, stlb, l1i, l1d, l2 } = parts.caches;
  /** Until it rings, only the caches have work. */
  const pipeline = clock.alarm(0);

  function tickCaches(now: number): void {
    if (itlb.cache.alarm.at <= now) itlb.cache.tick();
    if (dtlb.cache.alarm.at <= now) dtlb.cache.tick();
    if (stlb.alarm.at <= now) stlb.tick();
    if (l1i.cache.alarm.at <= now) l1i.cache.tick();
    if (l1d.cache.alarm.at <= now) l1d.cache.tick();
    if (l2.alarm.at <= now) l2.tick();
  }

  function collect(now: number): void {
    if (itlb.done.readyAt <= now) frontEnd.collectTranslation();
    if (l1i.done.readyAt <= now) frontEnd.collectFetch();
    if (dtlb.done.readyAt <= now) loadStore.collectTranslation();
    if (l1d.done.readyAt <= now) loadStore.collectData();
  }

  const answersAt = (): number =>
    earlier(earlier(itlb.done.readyAt, l1i.done.readyAt), earlier(dtlb.done.readyAt, l1d.done.readyAt));

  function pipelineWakeAt(soon: number): number {
    let next = scheduler.wakeAt();
    if (next > soon) next = earlier(next, frontEnd.wakeAt());
    if (next > soon) next = earlier(next, loadStore.wakeAt());
    if (next > soon) next = retirement.canRetire() ? Cycle.LongAgo : earlier(next, answersAt());
    return next;
  }

  function cachesWakeAt(): number {
    const tlbs = earlier(earlier(itlb.cache.alarm.at, dtlb.cache.alarm.at), stlb.alarm.at);
    return earlier(tlbs, earlier(earlier(l1i.cache.alarm.at, l1d.cache.alarm.at), l2.alarm.at));
  }

  return function turn(): void {
    const { now } = clock;
    if (now < thaw.at) {
      alarm.at = thaw.at;
      return;
    }
    const isPipelineDue = pipeline.at <= now;
    if (isPipelineDue) {
      frontEnd.read();
      frontEnd.fetch();
      scheduler.dispatch();
      scheduler.execute();
      loadStore.enter();
      loadStore.issue();
    }
    tickCaches(now);
    if (isPipelineDue || answersAt() <= now || retirement.canRetire()) {
      collect(now);
      scheduler.complete();
      retirement.retire();
      pipeline.at = pipelineWakeAt(now + 1);
      if (tally.untilMilestone <= 0) onMilestone();
    }
    alarm.at = later(thaw.at, pipeline.at <= now + 1 ? now : earlier(pipeline.at, cachesWakeAt()));
  };
}
