import { expect, test } from 'vitest';
import { cachecup } from '../../harness/testing/cli.ts';
import { asReference, referenceCases } from '../../harness/testing/reference.ts';
import { requireShared, sharedPath } from '../../harness/testing/requirements.ts';

// On four cores the entry draws its victims at random, so only one core can match exactly.
test.for([
  'entries-dancrc2-c1-stress2',
  'entries-dancrc2-c1-hashjoin',
  'entries-dancrc2-c2-stress2',
  'entries-dancrc2-c2-hashjoin',
])("mpppb equals its author's executable in %s", async (id, context) => {
  requireShared(context);
  const { config, warmup, instructions, traces, cores } = referenceCases('entries.json').find((run) => run.id === id);
  const flags = ['-c', `config${config}`, '--warmup', warmup, '--instructions', instructions];
  const { stdout } = await cachecup(['run', '-p', 'mpppb', '--json', ...flags, sharedPath(traces[0])]);
  expect(asReference(JSON.parse(stdout).cores)).toEqual(cores);
});
