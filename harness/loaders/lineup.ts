import { sep } from 'node:path';
import { isBuiltIn, type PolicyRef } from './ref.ts';

/** `mine (a/mine.ts)`, with as much of the path as tells it from its namesakes. */
function distinctLabel(policy: PolicyRef, namesakes: readonly PolicyRef[]): string {
  const tail = ({ source }: PolicyRef, length: number): string => source.split(sep).slice(-length).join('/');
  const others = namesakes.filter((other) => other.source !== policy.source);
  let length = 1;
  while (others.some((other) => tail(other, length) === tail(policy, length))) length++;
  return `${policy.label} (${tail(policy, length)})`;
}

/** The baseline and then the policies, each once and each under a label of its own. */
export function lineUp(baseline: PolicyRef, policies: readonly PolicyRef[]): PolicyRef[] {
  const byLabel = new Map<string, Map<string, PolicyRef>>();
  const unique = [baseline, ...policies].filter((policy) => {
    const bySource = byLabel.get(policy.label) ?? new Map<string, PolicyRef>();
    if (bySource.has(policy.source)) return false;
    byLabel.set(policy.label, bySource.set(policy.source, policy));
    return true;
  });
  return unique.map((policy) => {
    const namesakes = [...(byLabel.get(policy.label)?.values() ?? [])];
    const keepsLabel = namesakes.length === 1 || isBuiltIn(policy);
    return keepsLabel ? policy : { ...policy, label: distinctLabel(policy, namesakes) };
  });
}
