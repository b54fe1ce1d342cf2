import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from '../../base/paths.ts';
import type { PolicyDefinition } from '../../policy/contract.ts';

export interface BuiltIn {
  readonly definition: PolicyDefinition;
  /** The folder of its paper under `policies/`. */
  readonly family: string;
  /** The module whose default export lists the family, main variant first. */
  readonly file: string;
}

const familyFile = (family: string): string => packagePath('dist', 'policies', family, 'index.js');

function familyNames(): string[] {
  const folder = packagePath('dist', 'policies');
  const papers = readdirSync(folder).filter(
    (name) => name !== 'parts' && name !== 'baselines' && existsSync(join(folder, name, 'index.js')),
  );
  return ['baselines', ...papers.sort()];
}

async function loadFamily(family: string): Promise<BuiltIn[]> {
  const file = familyFile(family);
  const definitions: PolicyDefinition[] = (await import(pathToFileURL(file).href)).default;
  return definitions.map((definition) => ({ definition, family, file }));
}

export async function allBuiltIns(): Promise<BuiltIn[]> {
  return (await Promise.all(familyNames().map(loadFamily))).flat();
}

/** LRU is in every study, and a run starts sooner without the other baselines. */
async function loadLru(): Promise<BuiltIn> {
  const { lru } = await import(pathToFileURL(packagePath('dist', 'policies', 'baselines', 'lru.js')).href);
  return { definition: lru, family: 'baselines', file: familyFile('baselines') };
}

/** Tries the likeliest family first, so that a run seldom loads any other. */
export async function findBuiltIn(name: string): Promise<BuiltIn | undefined> {
  if (name === 'lru') return loadLru();
  const families = familyNames();
  for (const family of new Set([...families.filter((paper) => name.startsWith(paper)), ...families])) {
    const found = (await loadFamily(family)).find(({ definition }) => definition.name === name);
    if (found) return found;
  }
  return undefined;
}
