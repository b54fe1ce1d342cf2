import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { noSkips } from './harness/testing/no-skips.ts';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^cachecup$/, replacement: source('harness/index.ts') },
      { find: /^cachecup\/policy$/, replacement: source('harness/policy/api.ts') },
      { find: /^cachecup\/parts$/, replacement: source('policies/parts/index.ts') },
    ],
  },
  test: {
    include: ['{harness,policies,scripts}/**/*.test.ts'],
    reporters: ['default', noSkips],
    maxConcurrency: 2,
    globalSetup: 'harness/testing/global-setup.ts',
    // No test is timed: the limits only end a hang.
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
