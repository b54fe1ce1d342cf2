import { nanoid } from 'nanoid';
import { sweepSpool } from './drafts.ts';

/** A stream that is opened under this holder's name outlasts its process, even without room in the cap, until `use` ends. */
export async function holdingStreams<Result>(use: (holder: string) => Promise<Result>): Promise<Result> {
  const holder = nanoid(8);
  try {
    return await use(holder);
  } finally {
    sweepSpool((name) => name.endsWith(`.${holder}`));
  }
}
