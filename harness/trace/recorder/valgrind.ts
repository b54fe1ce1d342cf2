import { existsSync, realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { findProgram } from '../../base/programs.ts';

/** An installation of Valgrind, with what a tool is built from. */
export interface Valgrind {
  readonly launcher: string;
  readonly headers: string;
  readonly libraries: readonly string[];
}

const LIBRARY_FOLDERS = ['lib/x86_64-linux-gnu', 'lib64', 'lib'];
const LIBRARIES = ['coregrind', 'vex', 'gcc-sup'].map((name) => `lib${name}-amd64-linux.a`);

/** The one on the PATH. */
export function findValgrind(): Valgrind {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new InputError('recording needs Linux on x86-64. Record there; the traces can be used anywhere.');
  }
  const launcher = findProgram('valgrind');
  if (!launcher) {
    throw new InputError('recording needs Valgrind, which was not found. Install it: apt-get install valgrind');
  }
  const prefix = dirname(dirname(realpathSync(launcher)));
  const headers = join(prefix, 'include', 'valgrind');
  const folder = LIBRARY_FOLDERS.map((name) => join(prefix, name, 'valgrind')).find((path) =>
    existsSync(join(path, LIBRARIES[0])),
  );
  if (!folder || !existsSync(join(headers, 'pub_tool_basics.h'))) {
    throw new InputError(
      `recording needs Valgrind's headers and libraries for tools, and ${prefix} lacks them. ` +
        'Install them: the package is valgrind on Debian and Ubuntu, and valgrind-tools-devel on Fedora.',
    );
  }
  return { launcher, headers, libraries: LIBRARIES.map((name) => join(folder, name)).filter(existsSync) };
}
