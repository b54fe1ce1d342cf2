import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { faultsError } from '../../../base/input/schema.ts';
import { packagePath } from '../../../base/paths.ts';
import { type ChampSimConfig, champSimConfig } from './config.ts';
import { machineFaults } from './faults.ts';
import type { ChampSimFile } from './file.ts';
import type { Simulator } from './machine.ts';
import { mergeFiles, setsCoreKeys } from './merge.ts';
import { locateModule, oddityOf } from './replacement.ts';

export const CHAMPSIM_CONFIG_NAMES = ['champsim', 'champsim-4core', 'dpc4-1core', 'dpc4-4core'] as const;

export interface ChampSimConfigOptions {
  /** Which ChampSim the files mean. By default the one that they name, or 2025-05. */
  readonly simulator?: Simulator;
  onWarning?(message: string): void;
}

/** A checked file, and its path or shipped name. */
export interface ConfigLayer {
  readonly source: string;
  readonly file: ChampSimFile;
}

/** A test checks these files, which spares each run the cost. */
export function shippedLayer(name: string): ConfigLayer | undefined {
  if (!CHAMPSIM_CONFIG_NAMES.some((shipped) => shipped === name)) return undefined;
  return { source: name, file: JSON.parse(readFileSync(packagePath('configs', `${name}.json`), 'utf8')) };
}

export async function parsedLayer(
  value: unknown,
  source: string,
  options: ChampSimConfigOptions,
): Promise<ConfigLayer> {
  const { checkFile } = await import('./check-file.ts');
  const file = await checkFile(value, source, (message) => options.onWarning?.(message));
  if (file.LLC?.replacement === undefined) return { source, file };
  const replacement = locateModule(file.LLC.replacement, [dirname(source), process.cwd()]);
  return { source, file: { ...file, LLC: { ...file.LLC, replacement } } };
}

/** The machine that the files describe together, the last one winning. */
export function configFromLayers(layers: readonly ConfigLayer[], options: ChampSimConfigOptions = {}): ChampSimConfig {
  const { simulator, onWarning } = options;
  const file = { ...mergeFiles(layers.map((layer) => layer.file)), ...(simulator && { simulator }) };
  const sources = layers.map(({ source }) => source);
  const name = file.name ?? sources.map((source) => basename(source).replace(/(?<=.)\.jsonc?$/i, '')).join('+');
  const config = champSimConfig(name, file);
  const faults = machineFaults(config.champsim.machine, file);
  if (faults.length > 0) throw faultsError(sources.join(' with '), faults);
  for (const warning of new Set(warningsOf(config, layers))) onWarning?.(warning);
  return config;
}

function* warningsOf({ name, cores, champsim }: ChampSimConfig, layers: readonly ConfigLayer[]): Iterable<string> {
  for (const { source, file } of layers) {
    if (cores === 1 || file.num_cores !== undefined || !setsCoreKeys(file)) continue;
    yield `${source}: it has no "num_cores", so as in ChampSim it changes core 0 only. Add "num_cores": ${cores} to change all.`;
  }
  for (const [cache, { replacement }] of champsim.machine.cores.flatMap(({ caches }) => Object.entries(caches))) {
    const oddity = oddityOf(cache, replacement, champsim.machine.simulator);
    if (oddity) yield `${name}: ${oddity}`;
  }
}
