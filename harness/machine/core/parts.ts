import type { CoreConfig } from '../../config/config.ts';
import type { Agenda } from '../agenda.ts';
import type { Clock } from '../clock.ts';
import type { PageTable } from '../memory/page-table.ts';
import type { PrivateCaches } from '../memory/private-caches.ts';
import type { Requests } from '../memory/requests.ts';
import type { Origins } from './origins.ts';
import type { Rob } from './rob.ts';

/** What the stages of one core share. */
export interface CoreParts {
  readonly config: CoreConfig;
  readonly clock: Clock;
  readonly agenda: Agenda;
  readonly requests: Requests;
  readonly origins: Origins;
  readonly pages: PageTable;
  readonly caches: PrivateCaches;
  readonly rob: Rob;
}
