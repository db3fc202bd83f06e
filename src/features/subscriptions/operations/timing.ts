import { conflict } from '../../../platform/errors.ts';
import { type Instant, notBefore } from '../../../platform/values/time.ts';
import { nameOfSlot } from '../../ledger/model/booking.ts';
import { termsUnderTrial } from '../../ledger/model/cover.ts';
import { type Draft, holderNow } from '../../ledger/model/draft.ts';
import { beginningOf } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { hasExpired, isBareTrial, type ProductTerm } from '../../ledger/model/term.ts';

/** The instant that an operation's `at` means. */
export function instantOf(draft: Draft, at: string | null | undefined): Instant {
  if (at !== 'period_end') return notBefore(draft.now, at === 'now' ? null : at);
  const term = paidTermWaiting(draft) ?? holderNow(draft);
  if (!term) throw conflict(`${nameOfSlot(draft.slot)} is not held now, so it has no period_end; send a time`);
  if (!term.paidUntil) throw conflict(`${term.key} is open-ended, so it has no period_end; send a time`);
  return notBefore(draft.now, term.paidUntil);
}

function paidTermWaiting(draft: Draft): ProductTerm | undefined {
  return termsUnderTrial(draft, draft.slot, draft.now).findLast((term) => !hasExpired(term, draft.now));
}

/** The paid term that waits under a trial, or that will once the trial has begun. */
export function paidTermUnder(draft: Draft, trial: ProductTerm): ProductTerm | undefined {
  const beginning = beginningOf(draft, trial);
  if (!beginning) return paidTermWaiting(draft);
  if (beginning.operation !== 'change') return undefined;
  const previous = termAt(draft, beginning.at, ({ at }) => at === beginning.at);
  return previous && isBareTrial(previous) ? paidTermUnder(draft, previous) : previous;
}
