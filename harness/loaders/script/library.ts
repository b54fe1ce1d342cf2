import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { atVersion } from '../../base/hash.ts';
import { packagePath } from '../../base/paths.ts';
import { digestImports, POLICY_MODULES, type SourceFile } from '../digest.ts';

/** Of what scripts import from this package. Raise it when a table, the random source or a part decides otherwise. */
const LIBRARY_VERSION = 1;

/**
 * The first release hashed its own modules in among a script's files. Their text as it was then still stands in for
 * them, so that no later edit of ours changes a script's key. It is never run.
 */
const FIRST_RELEASE_MODULES = packagePath('include', 'policy-library-1.json.gz');
const FIRST_RELEASE_NAMES: Readonly<Record<string, string>> = {
  [POLICY_MODULES['cachecup/policy']]: 'harness/policy/api.js',
  [POLICY_MODULES['cachecup/parts']]: 'policies/parts/index.js',
};

/** A hash of a script's own files, which `read` gives by absolute path, and of the library's version. */
export function scriptDigest(entry: string, read: (path: string) => SourceFile): string {
  const library: Record<string, SourceFile> = JSON.parse(gunzipSync(readFileSync(FIRST_RELEASE_MODULES)).toString());
  const readOwn = (path: string): SourceFile => {
    const { text, imports } = read(path);
    return { text, imports: imports.map((imported) => FIRST_RELEASE_NAMES[imported] ?? imported) };
  };
  return atVersion(
    digestImports(entry, (path) => library[path] ?? readOwn(path)),
    LIBRARY_VERSION,
  );
}
