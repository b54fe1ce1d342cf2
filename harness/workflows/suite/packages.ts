import { existsSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { findProgram, runTool } from '../../base/programs.ts';
import type { Recipe } from './recipes.ts';

/** A recipe names a file of each package, so this works on any Linux. */
export function missingPackages({ packages }: Recipe): string[] {
  return Object.keys(packages).filter((name) => !existsSync(packages[name]));
}

/** Names all that is missing at once, with `tools`, the packages that recording itself lacks. */
export function requirePackages(recipes: readonly Recipe[], tools: readonly string[]): void {
  const lacking = recipes.filter((recipe) => missingPackages(recipe).length > 0);
  const missing = [...new Set([...tools, ...lacking.flatMap(missingPackages)])];
  if (missing.length === 0) return;
  const ready = tools.length > 0 ? [] : recipes.filter((recipe) => !lacking.includes(recipe));
  const names = (some: readonly Recipe[], gap: string): string => some.map(({ name }) => name).join(gap);
  throw new InputError(
    [
      `packages are missing for ${tools.length > 0 ? 'recording' : names(lacking, ', ')}. On Debian 12, install them with:`,
      `  apt-get install --no-install-recommends ${missing.join(' ')}`,
      ...(ready.length > 0 ? [`Or record the others with --only ${names(ready, ',')}`] : []),
    ].join('\n'),
  );
}

/** Null for a package that dpkg does not know. */
export async function packageVersions(names: readonly string[]): Promise<Record<string, string | null>> {
  const query = findProgram('dpkg-query');
  const listing = query ? (await runTool([query, '--show', '--', ...names])).stdout : '';
  const versions = new Map(listing.split('\n').map((line) => [line.split(/[:\t]/)[0], line.split('\t')[1]]));
  return Object.fromEntries(names.map((name) => [name, versions.get(name) || null]));
}
