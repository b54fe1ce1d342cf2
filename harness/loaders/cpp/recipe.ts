import { dirname, relative } from 'node:path';
import { hashOfFile } from '../../base/built-files.ts';
import { InputError } from '../../base/errors.ts';
import { atVersion, shortHashOf } from '../../base/hash.ts';
import { packagePath } from '../../base/paths.ts';
import type { Config } from '../../policy/config.ts';
import type { Params } from '../../policy/contract.ts';
import { findHost, type Host, keyOfHost } from './build/host.ts';
import type { Adaptation, InterfaceName } from './interfaces/interface.ts';
import { type Manifest, manifestPath, quantitiesOf } from './manifest.ts';
import { type HashedFile, hashedDependencies } from './sources/dependencies.ts';
import { survey } from './sources/survey.ts';

/** How to compile an entry for one config. */
export interface Recipe {
  readonly interface: InterfaceName;
  /** Where the entry lies. Paths are relative to it. */
  readonly folder: string;
  /** The entry's own file comes first. */
  readonly sources: readonly string[];
  /** The entry's `-I` and `-D` flags. */
  readonly flags: readonly string[];
  readonly optimize: boolean;
  readonly adaptation: Adaptation;
  /** For a ChampSim module: all of its own files, and the paths at which `header` stands in for the simulator's. */
  readonly staging?: {
    readonly files: readonly HashedFile[];
    readonly standIns: readonly string[];
    readonly header: string;
  };
  /** Its sources and its own headers, without comments. */
  readonly code: string;
  readonly manifestPath: string;
  readonly host: Host;
  /** A hash of all that can change its decisions on a config: its files and flags, the bridge's version, an odd host. */
  readonly digest: string;
}

/** Between them these find the header as `../inc/champsim_crc2.h`, `./inc/champsim_crc2.h` and bare. */
export const HEADER_FLAGS = [`-I${packagePath('include', 'inc')}`, `-I${packagePath('include')}`];

/** Part of an entry's key. Raise the version when the bridge or a header makes an entry decide otherwise. */
const BRIDGE_BEHAVIOUR = atVersion('5bb3284be34b2083769a270415c47c26', 1);
/** The same for the adapters and headers of ChampSim's three interfaces, and for how they are told apart. */
const MODULE_BEHAVIOUR = 1;

function defineFlags(defines: Params, owner: string, config: Config): string[] {
  const quantities = quantitiesOf(config);
  return Object.entries(defines).map(([name, value]) => {
    if (!/^[A-Za-z_]\w*$/.test(name))
      throw new InputError(`${owner}: ${JSON.stringify(name)} cannot be the name of a -D flag.`);
    const text = typeof value === 'boolean' ? String(Number(value)) : String(value);
    return `-D${name}=${text.replace(/\{(cores|sets|ways|config)\}/g, (_, key) => String(quantities[key]))}`;
  });
}

/** `source` is what the user named: a file, or a module's folder. */
export async function recipeFor(
  source: string,
  manifest: Manifest,
  params: Params,
  config: Config,
  lineBytes = 64,
): Promise<Recipe> {
  const defines = { ...manifest.defines, ...params };
  const found = survey(source, manifest, defines);
  const { name, header } = found.interface;
  const folder = dirname(found.sources[0]);
  // The prefix keeps a name from being read as a flag.
  const near = (path: string): string => `./${relative(folder, path)}`;
  const sources = found.sources.map(near);
  const includes = header ? [folder, ...found.includes, ...found.scan.usedFallbacks] : found.includes;
  const flags = [...includes.map((path) => `-I${near(path)}`), ...defineFlags(defines, source, config)];
  const { optimize = true } = manifest;
  const { sets, ways } = config.llc;
  const adaptation = found.interface.adapt(found.text, { cores: config.cores, sets, ways, lineBytes });
  const host = await findHost();

  const files: readonly HashedFile[] = header
    ? [...found.scan.files.keys()].map((file) => [near(file), hashOfFile(file)])
    : await hashedDependencies(folder, sources, [...flags, ...HEADER_FLAGS]);
  const { code } = found.text;
  const contents = [
    ...[sources, flags, optimize, files, BRIDGE_BEHAVIOUR],
    ...(header ? [MODULE_BEHAVIOUR, name, adaptation.choice] : []),
    ...keyOfHost(host, code),
  ];
  return {
    ...{ interface: name, folder, sources, flags, optimize, adaptation, code, host },
    staging: header ? { files, standIns: [...found.scan.standIns].map(near), header } : undefined,
    manifestPath: manifestPath(source),
    digest: shortHashOf(JSON.stringify(contents)),
  };
}
