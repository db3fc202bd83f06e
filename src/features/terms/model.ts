import type { z } from 'zod';
import { choice } from '../../platform/input/fields.ts';
import type { Owner } from '../ledger/model/owner.ts';
import type { EndReason, ProductTerm, State } from '../ledger/model/term.ts';

export const termState = choice<State['state']>('TermState', 'Where a term is in its life.', {
  booked: 'Its start has not come.',
  in_force: 'It gives its modules and rules now.',
  paused: 'It gives nothing until it is resumed.',
  covered: 'It waits under a trial of another package, and comes back when the trial ends.',
  ended: 'It is over.',
});

export const termOwner = choice<Owner['owner']>('TermOwner', 'Who decides a term.', {
  staff: 'Whoever calls the API.',
  provider: 'A subscription at a payment provider, which the billing sync follows.',
});

export const termEndReason = choice<EndReason | 'withdrawn'>('TermEndReason', 'Why a term ended.', {
  expired: 'It ran to its end, whether or not another term followed.',
  cancelled: 'It was cancelled.',
  replaced: 'Another term took its place, or a move to another package dropped the add-on.',
  switched_off: 'It was made inactive.',
  withdrawn: 'It was taken back before it began.',
});

type StoredFields =
  | 'id'
  | 'companyId'
  | 'kind'
  | 'key'
  | 'state'
  | 'isTrial'
  | 'owner'
  | 'startsAt'
  | 'endsAt'
  | 'paidUntil'
  | 'quantity'
  | 'price'
  | 'region'
  | 'endedAt';

export interface ListedTerm extends Pick<ProductTerm, StoredFields> {
  isInGrace: boolean;
  isLeaving: boolean;
  endReason: z.output<typeof termEndReason> | null;
}
