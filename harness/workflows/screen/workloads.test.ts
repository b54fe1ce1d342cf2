import { expect, test } from 'vitest';
import { Study } from '../../study/testing/study.ts';
import { findWorkloads } from './workloads.ts';

test.for([
  ['duo.json', ['b+a', 'a+a']],
  ['solo.json', ['b', 'a']],
])('a list of mixes gives %s the workloads %j', async ([config, labels]) => {
  const study = new Study({}, { 'traces/mixes.txt': 'b a\na a\nb a\n' });
  const workloads = await findWorkloads({ config: study.path(config), traces: [study.path('traces/mixes.txt')] });
  expect(workloads.map(({ label }) => label)).toEqual(labels);
});
