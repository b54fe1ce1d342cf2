import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../base/paths.ts';
import { referenceCases } from '../../testing/reference.ts';
import { expectKitResult } from '../../testing/reference-run.ts';
import { requireShared } from '../../testing/requirements.ts';

describe.concurrent.each([
  ['short.json', 53],
  ['corners.json', 15],
  ['long.json', 42],
])('the kit on %s', (file, count) => {
  const cases = referenceCases(file);

  it('has all of its cases', (context) => {
    requireShared(context);
    expect(cases).toHaveLength(count);
  });

  for (const kitRun of cases) it(kitRun.id, () => expectKitResult(kitRun));
});

describe.concurrent('the kit on the bundled traces', () => {
  const cases = JSON.parse(readFileSync(new URL('fixtures/kit-results.json', import.meta.url), 'utf8'));
  for (const kitRun of cases) it(kitRun.id, () => expectKitResult(kitRun, packagePath));
});
