import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Keeps the tests away from the user's own cache, and gives their scratch folders one place to be removed from. */
export default function setup(): () => void {
  const folder = mkdtempSync(join(tmpdir(), 'cachecup-test-'));
  process.env.CACHECUP_CACHE = join(folder, 'cache');
  process.env.CACHECUP_TEST_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
