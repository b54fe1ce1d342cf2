import { lstatSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { $, which } from 'zx';
import { packagePath } from '../harness/base/paths.ts';
import { scratchFolder } from '../harness/testing/cli.ts';
import { requireOrSkip } from '../harness/testing/requirements.ts';

const manifest = (name, rest) => JSON.stringify({ name, version: '1.0.0', type: 'module', ...rest });

// A package like ours, but small, whose dependencies are tarballs on the disk.
it('installs globally from a git URL, with its dependencies and without its tools', async (context) => {
  requireOrSkip(context, process.platform !== 'win32' && which.sync('git', { nothrow: true }) !== null, 'git on Unix');
  const { prepare } = JSON.parse(readFileSync(packagePath('package.json'), 'utf8')).scripts;
  const tools = scratchFolder({
    'typescript/package/package.json': manifest('typescript', { bin: { tsc: 'tsc.sh' } }),
    'typescript/package/tsc.sh': '#!/bin/sh\nmkdir -p dist && cp main.js dist\n',
    'greeting/package/package.json': manifest('greeting'),
    'greeting/package/index.js': 'console.log("hello");',
  });
  const cwd = scratchFolder({
    'package.json': manifest('small', {
      bin: { small: 'dist/main.js' },
      files: ['dist'],
      scripts: { build: 'tsc', prepare },
      dependencies: { greeting: `file:${tools}/greeting.tgz` },
      devDependencies: { typescript: `file:${tools}/typescript.tgz` },
    }),
    'main.js': '#!/usr/bin/env node\nimport "greeting/index.js";',
    'scripts/ensure-built.js': readFileSync(packagePath('scripts/ensure-built.js')),
  });
  const prefix = scratchFolder();
  const own = Object.entries(process.env).filter(([name]) => !/^npm_/i.test(name));
  const env = { ...Object.fromEntries(own), npm_config_cache: scratchFolder(), npm_config_offline: 'true' };
  const shell = $({ cwd, env, quiet: true });
  for (const name of ['typescript', 'greeting']) await shell`tar -czf ${tools}/${name}.tgz -C ${tools}/${name} package`;
  await shell`npm install --package-lock-only --ignore-scripts`;
  // npm locks relative paths, which would not hold in a clone.
  await shell`sed -i.old -E 's#file:(\\.\\./)+[^/]+/#file:'${tools}'/#' package-lock.json`;
  await shell`git init -q && git add . && git -c user.name=test -c user.email=test@localhost commit -qm test`;

  await shell`npm install --global --prefix ${prefix} git+file://${cwd}`;
  const installed = join(prefix, 'lib', 'node_modules', 'small');
  expect(lstatSync(installed).isDirectory()).toBe(true);
  expect((await shell`${join(prefix, 'bin', 'small')}`).stdout).toBe('hello\n');
  expect(readdirSync(join(installed, 'node_modules'))).not.toContain('typescript');
});
