import { existsSync, statSync } from 'node:fs';
import { InputError, RunError } from '../base/errors.ts';
import type { PolicyDefinition } from '../policy/contract.ts';
import { digestPolicy } from './digest.ts';
import { parseParams } from './params.ts';
import type { PolicyRef } from './ref.ts';
import { formatPolicySpec, type PolicySpec } from './spec.ts';

export function requirePolicyFile(path: string): string {
  if (existsSync(path) && statSync(path).isFile()) return path;
  throw new InputError(`there is no policy file ${path}. Check the path, or start one with \`cachecup new\`.`);
}

export function identify(
  definition: PolicyDefinition,
  codeDigest: string,
  spec: PolicySpec,
): Pick<PolicyRef, 'label' | 'params' | 'digest'> {
  const { name } = definition;
  const params = parseParams(definition, spec.params);
  return { label: formatPolicySpec(name, params), params, digest: digestPolicy(codeDigest, name, params) };
}

/** Results are stored under the digest, so they must come from the code that it stands for. */
export function requireUnchanged(ref: PolicyRef, definition: PolicyDefinition, codeDigest: string): void {
  if (digestPolicy(codeDigest, definition.name, ref.params) === ref.digest) return;
  throw new RunError(
    `the policy ${ref.source}, or a file that it imports, has changed since the command started. Run the command again.`,
  );
}
