import { buildPolicy } from '../../llc/build.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { type BuiltIn, findBuiltIn } from '../../loaders/built-in/registry.ts';
import type { Clock, PolicyDefinition } from '../../policy/contract.ts';
import type { Workload } from '../request.ts';
import type { RunObserver } from '../result.ts';
import { simulateBuilt } from '../simulate.ts';
import { Timeline } from './timeline.ts';

/** The policy under which streams are made. */
export async function baselinePolicy(): Promise<PolicyDefinition> {
  return ((await findBuiltIn('lru')) as BuiltIn).definition;
}

/** Simulates the workload under LRU, and adds its LLC requests in the order of their `update` calls. */
export async function addLlcRequests(
  workload: Workload,
  packer: RequestPacker,
  observer?: RunObserver,
): Promise<RunFacts> {
  const { config } = workload;
  const lru = await baselinePolicy();
  const timeline = new Timeline(config.cores, workload.instructions);
  const isMeasured = new Array<boolean>(config.cores).fill(false);
  let clock: Clock;
  const { cores } = await simulateBuilt(
    workload,
    (machineClock) => {
      clock = machineClock;
      return buildPolicy(lru, { config });
    },
    {
      withHistory: true,
      ...timeline.follow((event) => {
        if (event.kind === 'warm') isMeasured.fill(true);
        if (event.kind === 'finish') isMeasured[event.core] = false;
        observer?.(event);
      }),
      onAccess(request) {
        packer.add(request, isMeasured[request.core], clock.cycle(), clock.instructions(request.core));
      },
    },
  );
  return {
    instructions: cores.reduce((sum, core) => sum + core.instructions, 0),
    wrappedCores: cores.flatMap(({ wraps }, core) => (wraps > 0 ? [core] : [])),
    baseline: {
      cores: cores.map(({ instructions, cycles, wraps }) => ({ instructions, cycles, wraps })),
      windows: timeline.windows(),
      windowCycles: timeline.cycles(),
    },
  };
}
