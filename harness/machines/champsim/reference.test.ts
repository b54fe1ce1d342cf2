import { existsSync, readFileSync } from 'node:fs';
import { describe, it } from 'vitest';
import { requireShared, sharedPath } from '../../testing/requirements.ts';
import { LogCheck } from './testing/log-check.ts';
import { referenceMachine } from './testing/machines.ts';
import { runFiles } from './testing/run-traces.ts';

const CASES = sharedPath('reference/champsim/cases.json');
const cases = existsSync(CASES) ? JSON.parse(readFileSync(CASES, 'utf8')) : [];

describe("ChampSim's whole output", () => {
  it('is there to compare with', (context) => requireShared(context));

  // The witness modules are C++, and are tested with that interface.
  it.each(cases.filter(({ policy }) => !policy.startsWith('witness')))('$id', async (reference) => {
    const { config, simulator, traces, instructions, policy, flags } = reference;
    const log = new LogCheck(reference);
    const result = await runFiles(
      traces.map((trace) => sharedPath(trace)),
      {
        machine: referenceMachine([config], simulator),
        warmup: reference.warmup ?? Math.floor((instructions ?? 0) / 5),
        instructions,
        policy,
        format: flags.length > 0 ? 'cloudsuite' : 'standard',
        heartbeatInterval: log.heartbeatInterval,
        report: log.report,
      },
    );
    log.expectSame(result);
  });
});
