import { expect, test } from 'vitest';
import { referenceCases } from '../../harness/testing/reference.ts';
import { cyclesOn, expectKitResult } from '../../harness/testing/reference-run.ts';
import { requireShared } from '../../harness/testing/requirements.ts';

// On four cores the entry draws its victims at random, so only one core can match exactly.
test.for([
  'entries-dancrc2-c1-stress2',
  'entries-dancrc2-c1-hashjoin',
  'entries-dancrc2-c2-stress2',
  'entries-dancrc2-c2-hashjoin',
])("mpppb equals its author's executable in %s", async (id, context) => {
  requireShared(context);
  const run = referenceCases('entries.json').find((run) => run.id === id);
  await expectKitResult({ ...run, policy: 'mpppb' });
});

// What dancrc2.out printed.
test.for([
  ['hashjoin', 15_320_503],
  ['pagerank', 16_463_253],
  ['netflow', 74_467_279],
  ['search', 16_057_594],
  ['stencil', 5_300_267],
  ['matmul', 4_732_176],
])("mpppb takes the cycles of its author's executable on %s", async ([name, cycles], context) => {
  requireShared(context);
  expect(await cyclesOn('mpppb', name)).toBe(cycles);
});
