import { conflict } from '../../../platform/errors.ts';
import { type Instant, notBefore } from '../../../platform/values/time.ts';
import { nameOfSlot } from '../../ledger/model/booking.ts';
import { type Draft, holderNow } from '../../ledger/model/draft.ts';
import { paidTermWaiting } from '../../ledger/model/trials.ts';

/** The instant that an operation's `at` means. */
export function instantOf(draft: Draft, at: string | null | undefined): Instant {
  if (at !== 'period_end') return notBefore(draft.now, at === 'now' ? null : at);
  const term = paidTermWaiting(draft) ?? holderNow(draft);
  if (!term)
    throw conflict('slot_empty', `${nameOfSlot(draft.slot)} is not held now, so it has no period_end; send a time`);
  if (!term.paidUntil) throw conflict('open_ended', `${term.key} is open-ended, so it has no period_end; send a time`);
  return notBefore(draft.now, term.paidUntil);
}
