import type { Instant } from '../../../platform/values/time.ts';
import { productByKey } from '../../catalog/model.ts';
import type { Account } from '../../ledger/model/account.ts';
import { BASE } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import type { Schedule } from '../../ledger/model/head.ts';
import { type Actor, causeOf } from '../../ledger/model/history.ts';
import type { ListedBooking } from '../../ledger/model/schedule.ts';
import { type Effects, effectsOf } from '../effects/effects.ts';
import type { OperationInput } from './model.ts';

export interface Operation<Input> {
  name: string;
  decide(draft: Draft, input: Input): Draft;
  /** `draft` is as `decide` found it. */
  takesEffectAt(draft: Draft, input: Input, withdrawn: ListedBooking[]): Instant;
  /** Its effect is that something which was coming does not happen, such as an expiry or a booked move. */
  preventsChange?: boolean;
}

/** The schedule as an operation left it, whatever has happened since. */
export interface Outcome extends Schedule {
  withdrawn: ListedBooking[];
  restored: ListedBooking[];
  /** Worked out on demand, once the company's lock is released. */
  effects(): Effects;
}

/** Runs an operation as one bump or none. */
export function operate<Input extends OperationInput & { restore?: boolean | null }>(
  account: Account,
  actor: Actor,
  { name, decide, takesEffectAt, preventsChange = false }: Operation<Input>,
  input: Input,
): Outcome {
  const { addonKey, reason, source, externalReference, expectedVersion } = input;
  const details = { operation: name, ...(externalReference && { externalReference }) };
  const cause = causeOf(actor, { reason, source, details });
  const slot = addonKey ? productByKey(account.catalog, 'addon', addonKey).key : BASE;
  const [before, draft] = [account.view, account.draft(slot, cause, expectedVersion)];
  const { withdrawn = [], booked = [] } = account.amend(decide(draft, input), cause) ?? {};
  const { schedule } = account;
  const effects = () =>
    effectsOf(before, schedule.holdings, { slot, preventsChange, at: takesEffectAt(draft, input, withdrawn) });
  return { withdrawn, restored: input.restore ? booked : [], effects, ...schedule };
}
