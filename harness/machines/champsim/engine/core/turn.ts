import { Cycle } from '../../../shared/engine/cycle';
import { onMilestone } from '../events';
import { time } from '../time/part';
import { complete, dispatch, execute, retire, schedule } from './back-end';
import { Core } from './core';
import { checkDib, decode, fetch, promote, takeFetchAnswers } from './front-end';
import { issueLoads, takeLoadAnswers } from './loads';
import { nextTurn } from './next-turn';
import { read } from './reading';
import { performAndSendStores } from './stores';

/** A core's turn. Returns the cycle of the next that it needs. */
export function takeCoreTurn(core: Core, now: Cycle): Cycle {
  retire(core);
  complete(core, now);
  execute(core, now);
  schedule(core, now);
  if (!core.l1i.answers.isEmpty) takeFetchAnswers(core);
  if (!core.l1d.answers.isEmpty) takeLoadAnswers(core);
  performAndSendStores(core, now);
  issueLoads(core, now);
  const isRobOpen = dispatch(core, now);
  decode(core, now);
  promote(core, now);
  fetch(core);
  checkDib(core);
  read(core, now);
  if (core.retired >= core.milestone) {
    time.pause();
    onMilestone(core.number);
  }
  return nextTurn(core, now, isRobOpen);
}
