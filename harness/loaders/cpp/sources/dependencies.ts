import { resolve } from 'node:path';
import { hashOfFile, remembered } from '../../../base/built-files.ts';
import { packagePath } from '../../../base/paths.ts';
import { runCompiler } from '../build/flags.ts';
import { findCompiler } from '../toolchain.ts';

/** A path relative to the policy's folder, and the file's hash if it can be read. */
export type HashedFile = readonly [path: string, hash?: string];

/** The prerequisites in the make rules that `-MM` prints. */
function filesInRules(rules: string): string[] {
  const words = rules.replaceAll('\\\n', ' ').match(/(?:\\ |\S)+/g) ?? [];
  const files = words.filter((word) => word !== 'entry:');
  return files.map((word) => word.replace(/\\([ #])/g, '$1').replaceAll('$$', '$'));
}

/** Each source and header of a CRC-2 entry, by the compiler's account. It is asked again only when one has changed. */
export async function hashedDependencies(
  folder: string,
  sources: readonly string[],
  flags: readonly string[],
): Promise<HashedFile[]> {
  const hashIn = (file: string): string | undefined => hashOfFile(resolve(folder, file));
  const scan = async (): Promise<{ ok: boolean; files: HashedFile[] }> => {
    const { ok, stdout } = await runCompiler(['-MM', '-MG', '-MT', 'entry', ...flags, '-x', 'c++', ...sources], folder);
    const files = [...new Set([...sources, ...filesInRules(stdout)])];
    const own = files.filter((file) => !file.startsWith(packagePath('include/')));
    return { ok, files: own.map((file) => [file, hashIn(file)]) };
  };
  const key = ['files', findCompiler().identity, folder, sources, flags];
  const found = await remembered(key, scan, ({ ok, files }) => ok && files.every(([at, hash]) => hashIn(at) === hash));
  return found.files;
}
