import { InputError, messageOf, RunError } from '../base/errors.ts';
import { writeAtomically } from '../base/write-atomically.ts';

const NO_ROOM = ['ENOSPC', 'EDQUOT', 'EFBIG'];

export async function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  try {
    await writeAtomically(path, content);
  } catch (error) {
    const problem = `Cannot write ${path} (${messageOf(error)}).`;
    if (NO_ROOM.includes((error as NodeJS.ErrnoException).code ?? '')) {
      throw new RunError(`${problem} Make room, then repeat the command: finished runs are kept.`);
    }
    throw new InputError(`${problem} Name another folder with --out.`);
  }
}
