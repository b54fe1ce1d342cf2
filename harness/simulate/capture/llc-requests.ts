import { buildPolicy } from '../../llc/build.ts';
import type { RequestPacker } from '../../llc/stream/block.ts';
import type { RunFacts } from '../../llc/stream/stream-file.ts';
import { type BuiltIn, findBuiltIn } from '../../loaders/built-in/registry.ts';
import { modelOf } from '../../machines/models.ts';
import type { Clock, PolicyDefinition } from '../../policy/contract.ts';
import type { Workload } from '../request.ts';
import type { RunObserver } from '../result.ts';
import { simulateBuilt } from '../simulate.ts';
import { Timeline } from './timeline.ts';
import { WaitFinder } from './waits/wait-finder.ts';

/** The policy under which streams are made. */
export async function baselinePolicy(): Promise<PolicyDefinition> {
  return ((await findBuiltIn('lru')) as BuiltIn).definition;
}

/** Simulates the workload under LRU, and adds its LLC requests in the order of their `update` calls, with their waits. */
export async function addLlcRequests(
  workload: Workload,
  packer: RequestPacker,
  observer?: RunObserver,
): Promise<RunFacts> {
  const { config } = workload;
  const lru = await baselinePolicy();
  const isMeasured = new Array<boolean>(config.cores).fill(false);
  let isWarm = false;
  let clock: Clock;
  const sketch = modelOf(config).sketch(config).core;
  const finders = isMeasured.map((_, core) => new WaitFinder(config, sketch, () => clock.instructions(core)));
  const timeline = new Timeline(config.cores, workload.instructions, (core) => finders[core].now());
  const { cores } = await simulateBuilt(
    workload,
    (machineClock) => {
      clock = machineClock;
      return buildPolicy(lru, { config });
    },
    {
      withHistory: true,
      tap: (source, core) => finders[core].tap(source),
      ...timeline.follow((event) => {
        if (event.kind === 'warm') {
          isWarm = true;
          isMeasured.fill(true);
          for (const finder of finders) finder.startMeasuring();
        }
        if (event.kind === 'finish') isMeasured[event.core] = false;
        observer?.(event);
      }),
      onAccess(request) {
        const { core } = request;
        const wait = isWarm ? finders[core].waitOf(request, packer.count) : undefined;
        packer.add(request, isMeasured[core], clock.cycle(), clock.instructions(core), wait);
      },
    },
  );
  return {
    instructions: cores.reduce((sum, core) => sum + core.instructions, 0),
    wrappedCores: cores.flatMap(({ wraps }, core) => (wraps > 0 ? [core] : [])),
    baseline: {
      cores: cores.map(({ instructions, cycles, wraps }) => ({ instructions, cycles, wraps })),
      ...timeline.windows(),
    },
  };
}
