import type { CoreConfig } from '../../config/config.ts';
import type { Clock } from '../clock.ts';
import type { PageTable } from '../memory/page-table.ts';
import type { PrivateCaches } from '../memory/private-caches.ts';
import type { Requests } from '../memory/requests.ts';
import type { Rob } from './rob.ts';

/** What the stages of one core share. */
export interface CoreParts {
  readonly id: number;
  readonly config: CoreConfig;
  readonly clock: Clock;
  readonly requests: Requests;
  readonly pages: PageTable;
  readonly caches: PrivateCaches;
  readonly rob: Rob;
}

/** A group of a turn's steps. */
export interface Stage {
  /** The first cycle in which it might do something, unless a cache answers before then. */
  wakeAt(): number;
}
