import { buildPolicy } from '../../llc/build.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { type BuiltIn, findBuiltIn } from '../../loaders/built-in/registry.ts';
import type { Clock } from '../../policy/contract.ts';
import type { Workload } from '../request.ts';
import { simulateBuilt } from '../simulate.ts';

/** Simulates the workload under LRU, and adds its LLC requests in the order of their `update` calls. */
export async function addLlcRequests(workload: Workload, packer: RequestPacker): Promise<RunFacts> {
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
        packer.add(request, isMeasured[request.core], clock.cycle(), clock.instructions(request.core));
      },
    },
  );
  return {
    instructions: cores.reduce((sum, core) => sum + core.instructions, 0),
    wrappedCores: cores.flatMap(({ wraps }, core) => (wraps > 0 ? [core] : [])),
  };
}
