import { basename, dirname, parse, resolve } from 'node:path';
import { InputError } from '../../../base/errors.ts';
import { isFile, isFolder } from '../../../base/file-kinds.ts';
import type { Params } from '../../../policy/contract.ts';
import type { CppInterface, PolicyText } from '../interfaces/interface.ts';
import { interfaceOf } from '../interfaces/registry.ts';
import { type Manifest, manifestPath } from '../manifest.ts';
import { IncludeScan, repositoryFolders } from './includes.ts';
import { companionsOf, mainFileOf } from './module-files.ts';

/** What reading a policy's files shows. All paths are absolute. */
export interface Survey {
  readonly interface: CppInterface;
  readonly text: PolicyText;
  /** The policy's own file comes first. */
  readonly sources: readonly string[];
  /** The manifest's. */
  readonly includes: readonly string[];
  readonly scan: IncludeScan;
}

/** Finds the files of the policy at a path, and tells its interface from their content. */
export function survey(path: string, manifest: Manifest, defines: Params): Survey {
  const main = mainFileOf(path);
  const folder = dirname(main);
  const locate = (name: string, kind: 'file' | 'folder'): string => {
    if ((kind === 'file' ? isFile : isFolder)(resolve(folder, name))) return resolve(folder, name);
    throw new InputError(`${name === main ? 'C++ entry' : manifestPath(path)}: there is no ${kind} "${name}".`);
  };
  const sources = [...new Set([main, ...(manifest.sources ?? [])].map((name) => locate(name, 'file')))];
  const includes = (manifest.includes ?? []).map((name) => locate(name, 'folder'));
  const scan = new IncludeScan([folder, ...includes], repositoryFolders(folder), defines);
  for (const source of sources) scan.add(source);

  const names = [parse(main).name, basename(folder)];
  const found = (): Survey => {
    const text = { names, code: scan.code };
    return { interface: interfaceOf(text, scan.standIns.size > 0), text, sources, includes, scan };
  };
  // A CRC-2 entry has only the sources that its manifest lists.
  if (found().interface.header) sources.push(...companionsOf(main, isFolder(path) || names[0] === names[1], scan));
  return found();
}
