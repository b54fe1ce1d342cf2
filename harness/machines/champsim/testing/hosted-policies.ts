import { buildPolicy } from '../../../llc/build.ts';
import { definePolicy, type PolicyDefinition } from '../../../policy/contract.ts';
import { MODULE, type ModuleRequest, type ReplacementModule } from '../../../policy/replacement-module.ts';
import { champSimConfig } from '../config/config.ts';
import type { ChampSimFile } from '../config/file.ts';
import { mergeFiles } from '../config/merge.ts';
import type { ChampSimOptions, HostedPolicy } from '../options.ts';

type MachineAndPolicy = Pick<ChampSimOptions, 'machine' | 'policy'>;

/** The file's machine, with its LLC under a cachecup policy. */
export function under(
  file: ChampSimFile,
  definition: PolicyDefinition,
  more: Omit<HostedPolicy, 'build'> = {},
): MachineAndPolicy {
  const config = champSimConfig('test', mergeFiles([file]));
  const build: HostedPolicy['build'] = (clock) => buildPolicy(definition, { config, clock });
  return { machine: config.champsim.machine, policy: { build, ...more } };
}

export interface HeardCall extends ModuleRequest {
  readonly call: 'hit' | 'miss' | 'fill';
  readonly cycle: number;
}

/** A module that notes all that it is told in `heard`. */
export function listener(heard: HeardCall[], victim: ReplacementModule['victim'] = () => 0): PolicyDefinition {
  return definePolicy({
    name: 'listener',
    build({ clock }) {
      const note = (call: HeardCall['call']) => (request: ModuleRequest) => {
        heard.push({ ...request, call, cycle: clock.cycle() });
      };
      const module = { hearsMisses: true, victim, hit: note('hit'), miss: note('miss'), fill: note('fill') };
      return { victim: () => 0, update() {}, [MODULE]: module };
    },
  });
}
