import { RunError } from '../../base/errors.ts';
import { shortHashOf } from '../../base/hash.ts';
import { KIT_CONFIG_NAMES, kitConfig } from '../../machines/crc2/config/kit-configs.ts';
import type { Config } from '../../policy/config.ts';
import type { Params } from '../../policy/contract.ts';
import type { LoadOptions } from '../loader.ts';
import type { LoadedPolicy, PolicyRef } from '../ref.ts';
import type { Bridge } from './bridge.ts';
import { findHost } from './build/host.ts';
import { runLibrary } from './compile.ts';
import { type Manifest, readManifest } from './manifest.ts';
import { type Recipe, recipeFor } from './recipe.ts';

/** The same for every config, although flags that name the config's numbers may choose other headers on each. */
async function digestOf(source: string, manifest: Manifest, params: Params): Promise<string> {
  const variesByConfig = Object.values({ ...manifest.defines, ...params }).some((value) => /\{/.test(String(value)));
  const digests: string[] = [];
  for (const name of KIT_CONFIG_NAMES.slice(0, variesByConfig ? undefined : 1)) {
    digests.push((await recipeFor(source, manifest, params, kitConfig(name))).digest);
  }
  return shortHashOf(digests.join());
}

/**
 * Checks an entry's files and hashes all that can change its decisions, which its declared state cannot.
 * It compiles nothing: a compile error fails the entry's own runs, not the command that names it among others.
 */
export async function resolveEntry(path: string, params: Params): Promise<Pick<PolicyRef, 'digest' | 'compiler'>> {
  const digest = await digestOf(path, await readManifest(path), params);
  return { digest, compiler: (await findHost()).description };
}

export async function openEntry(
  ref: PolicyRef,
  config: Config,
  lineBytes?: number,
): Promise<{ manifest: Manifest; recipe: Recipe }> {
  const manifest = await readManifest(ref.source);
  if ((await digestOf(ref.source, manifest, ref.params)) !== ref.digest) {
    throw new RunError(`${ref.source} or one of its files changed after the command started. Run the command again.`);
  }
  return { manifest, recipe: await recipeFor(ref.source, manifest, ref.params, config, lineBytes) };
}

/** The path of the library for runs: the one that came with the entry from another host, or else this host's. */
export async function libraryOf(ref: PolicyRef, config: Config, lineBytes?: number): Promise<string> {
  if (!ref.packed) return runLibrary((await openEntry(ref, config, lineBytes)).recipe);
  if ('fault' in ref.packed) throw new RunError(ref.packed.fault);
  return ref.packed.library;
}

/** The entry as an ordinary policy. Each `build` starts a copy with fresh globals, and the hooks go to the latest. */
export async function loadEntry(ref: PolicyRef, options: LoadOptions): Promise<LoadedPolicy> {
  const library = await libraryOf(ref, options.config, options.lineBytes);
  const { Bridge } = await import('./bridge.ts');
  const { conductOf } = await import('./inspect/conduct.ts');
  let latest: Bridge | undefined;
  const running = (): Bridge => {
    if (!latest) throw new RunError(`policy ${ref.label} has not been built yet.`);
    return latest;
  };
  return {
    definition: {
      name: ref.label,
      build: (context) => {
        latest = new Bridge(library, context, { seed: options.seed, warmup: options.warmup });
        return latest;
      },
    },
    heartbeat: () => running().heartbeat(),
    finish: () => running().finish(),
    conduct() {
      running().flush();
      return conductOf(running().library, library, options.config.cores);
    },
    flush: () => running().flush(),
    format: (value) => running().format(value),
  };
}
