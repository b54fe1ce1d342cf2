import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { digestOf } from '../base/hash.ts';
import { packagePath } from '../base/paths.ts';
import type { Params } from '../policy/contract.ts';

export interface SourceFile {
  readonly text: string;
  readonly imports: readonly string[];
}

/** What a policy may import from this package. Its `cachecup` is the policy API alone, which loads no simulator. */
export const POLICY_MODULES: Readonly<Record<string, string>> = {
  cachecup: packagePath('dist/harness/policy/api.js'),
  'cachecup/policy': packagePath('dist/harness/policy/api.js'),
  'cachecup/parts': packagePath('dist/policies/parts/index.js'),
};

/** A hash of a file's text and of all that it imports. No path goes into it, so the files may lie anywhere. */
export function digestImports(entry: string, read: (path: string) => SourceFile): string {
  const texts: string[] = [];
  // A Set's iterator also visits what is added meanwhile.
  const paths = new Set([entry]);
  for (const path of paths) {
    const { text, imports } = read(path);
    texts.push(text);
    for (const imported of imports) paths.add(imported);
  }
  return digestOf([texts]);
}

/**
 * For a file in `dist/`, and only for what can be made again. The compiler writes each import on one line, so no
 * bundler is needed to follow them.
 */
export function digestCompiled(file: string): string {
  return digestImports(file, (path) => {
    const text = readFileSync(path, 'utf8');
    const names = [...text.matchAll(/^(?:import|export) .*from ['"]((?:\.|cachecup).*)['"];$/gm)];
    return { text, imports: names.map(([, name]) => POLICY_MODULES[name] ?? join(dirname(path), name)) };
  });
}

export function digestPolicy(codeDigest: string, name: string, params: Params): string {
  const settings = Object.keys(params)
    .sort()
    .map((key) => [key, params[key]]);
  return digestOf([codeDigest, name, settings]);
}
