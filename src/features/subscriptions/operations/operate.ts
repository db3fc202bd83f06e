import { productByKey } from '../../catalog/model.ts';
import type { Account } from '../../ledger/model/account.ts';
import { BASE } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import type { Schedule } from '../../ledger/model/head.ts';
import { type Actor, causeOf } from '../../ledger/model/history.ts';
import type { ListedBooking } from '../../ledger/model/schedule.ts';
import type { OperationInput } from './model.ts';

export interface Operation<Input> {
  name: string;
  decide(draft: Draft, input: Input): Draft;
}

/** The schedule as an operation left it, whatever has happened since. */
export interface Outcome extends Schedule {
  withdrawn: ListedBooking[];
}

/** Runs an operation as one bump or none. */
export function operate<Input extends OperationInput>(
  account: Account,
  actor: Actor,
  { name, decide }: Operation<Input>,
  input: Input,
): Outcome {
  const { addonKey, reason, source, externalReference, expectedVersion } = input;
  const details = { operation: name, ...(externalReference && { externalReference }) };
  const cause = causeOf(actor, { reason, source, details });
  const slot = addonKey ? productByKey(account.catalog, 'addon', addonKey).key : BASE;
  const amendment = account.amend(decide(account.draft(slot, cause, expectedVersion), input), cause);
  return { withdrawn: amendment?.withdrawn ?? [], ...account.schedule };
}
