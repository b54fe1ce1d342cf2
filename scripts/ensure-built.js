// Installs the tools if they are missing, then builds: for `npm start` and `npm test` on a fresh clone, and for an
// install from a git URL. Plain JavaScript, since nothing is installed yet.
import { spawnSync } from 'node:child_process';
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const INSTALL = 'ci --no-audit --no-fund --no-dry-run';

/** Under `npm install --global`, every npm that a script starts would be global too. */
function npm(words, cwd) {
  const env = { ...process.env, npm_config_global: 'false', npm_config_location: 'project' };
  const { status } = spawnSync(`npm ${words}`, { cwd, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * To prepare a git URL, npm runs `npm install` in a temporary clone. In a global install that inner npm is global too:
 * it installs no tools, and replaces the package's folder, dependencies and all, with a link to the clone. This is
 * that link, if there is one.
 */
function linkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isPreparingClone, npm_config_global_prefix: prefix } = process.env;
  if (!isPreparingClone || !prefix) return undefined;
  const path = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  const isOurs = existsSync(path) && lstatSync(path).isSymbolicLink() && realpathSync(path) === realpathSync(root);
  return isOurs ? path : undefined;
}

/** The outer npm then unpacks the package beside them. */
function restoreDependencies(folder) {
  for (const file of ['package.json', 'package-lock.json']) copyFileSync(join(root, file), join(folder, file));
  npm(`${INSTALL} --omit=dev --include=optional --ignore-scripts`, folder);
  rmSync(join(folder, 'package-lock.json'));
}

const link = linkToTemporaryClone();
if (link) {
  unlinkSync(link);
  // The outer npm is still unpacking into the folder that was set aside, and warns of each file while it is away.
  const setAside = readdirSync(dirname(link)).find((entry) => entry.startsWith(`.${name}-`));
  if (setAside) renameSync(join(dirname(link), setAside), link);
  else mkdirSync(link);
}
// Installing runs the build too, through the `prepare` script.
npm(existsSync(join(root, 'node_modules', 'typescript')) ? 'run --silent build' : `${INSTALL} --include=dev`, root);
if (link) restoreDependencies(link);
