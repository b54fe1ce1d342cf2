import type { LibraryHandle } from 'koffi';
import { wordsAt } from './words.ts';

/** These two mirror include/bridge/survey.cc, in 64-bit words. */
const enum Survey {
  Blocks,
  Count,
  Image,
  Length,
}
const enum Word {
  Address,
  Bytes,
  Serial,
  Owner,
  UsedFrom,
  UsedTo,
  HoldsItems,
  IsWiring,
  NextWaiting,
  Length,
}

/** The owner of heap memory that no variable points to. */
const UNOWNED = '(heap)';

export interface HeapBlock {
  readonly owner: string;
  readonly address: number;
  readonly bytes: number;
  /** In a probe, it counts up from the first block ever made. */
  readonly serial: number;
  /** It is a vector's or a deque's, whose items lie from `usedFrom` to `usedTo`. */
  readonly holdsItems: boolean;
  readonly usedFrom: number;
  readonly usedTo: number;
  /** The bytes in use; none if it has only pointers, as a hash table's buckets do. */
  readonly heldBytes: number;
}

/** The heap of a running C++ policy, and who holds what in it. It lasts until the policy is next called. */
export class HeapSurvey {
  /** Where the library is loaded. */
  readonly image: number;
  private readonly owners = [UNOWNED];
  private readonly count: number;
  private readonly word: (index: number) => number;
  private readonly followFrom: (owner: number, start: number, bytes: number) => void;

  constructor(library: LibraryHandle) {
    const survey = wordsAt(library.func('uint64_t cachecup_survey()')(), Survey.Length);
    this.image = survey(Survey.Image);
    this.count = survey(Survey.Count);
    this.word = wordsAt(survey(Survey.Blocks), this.count * Word.Length);
    this.followFrom = library.func('void cachecup_follow(uint32_t, uint64_t, uint64_t)');
  }

  /** Gives `owner` each block that has none yet, and to which pointers lead from this memory. */
  follow(owner: string, address: number, bytes: number): void {
    if (this.owners.at(-1) !== owner) this.owners.push(owner);
    this.followFrom(this.owners.length - 1, address, bytes);
  }

  /** In order of address. */
  *blocks(): Iterable<HeapBlock> {
    const { word } = this;
    for (let at = 0; at < this.count * Word.Length; at += Word.Length) {
      const [usedFrom, usedTo] = [word(at + Word.UsedFrom), word(at + Word.UsedTo)];
      yield {
        owner: this.owners[word(at + Word.Owner)],
        address: word(at + Word.Address),
        bytes: word(at + Word.Bytes),
        serial: word(at + Word.Serial),
        holdsItems: word(at + Word.HoldsItems) !== 0,
        usedFrom,
        usedTo,
        heldBytes: word(at + Word.IsWiring) === 0 ? usedTo - usedFrom : 0,
      };
    }
  }
}
