import { buildPolicy } from '../../policy/build.ts';
import type { Clock } from '../../policy/contract.ts';
import { type BuiltIn, findBuiltIn } from '../../policy/registry.ts';
import type { Workload } from '../../run/request.ts';
import { simulateBuilt } from '../../run/simulate.ts';
import type { BlockBuilder } from '../stream/block.ts';
import type { RunFacts } from './recording.ts';

/** Simulates the workload under LRU, and adds its LLC requests in the order of their `update` calls. */
export async function addLlcRequests(workload: Workload, builder: BlockBuilder): Promise<RunFacts> {
  const { config } = workload;
  const lru = (await findBuiltIn('lru')) as BuiltIn;
  const isMeasured = new Array<boolean>(config.cores).fill(false);
  let clock: Clock;
  const { cores } = await simulateBuilt(
    workload,
    (machineClock) => {
      clock = machineClock;
      return buildPolicy(lru.definition, { config });
    },
    {
      withHistory: true,
      observer(event) {
        if (event.kind === 'warm') isMeasured.fill(true);
        if (event.kind === 'finish') isMeasured[event.core] = false;
      },
      onAccess(request) {
        builder.add(request, isMeasured[request.core], clock.cycle(), clock.instructions(request.core));
      },
    },
  );
  return {
    instructions: cores.reduce((sum, core) => sum + core.instructions, 0),
    wrappedCores: cores.flatMap(({ wraps }, core) => (wraps > 0 ? [core] : [])),
  };
}
