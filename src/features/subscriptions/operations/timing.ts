import { conflict } from '../../../platform/errors.ts';
import { type Instant, isBefore, notBefore } from '../../../platform/time.ts';
import { uppermostFirst } from '../../ledger/rules/advance.ts';
import { beginningOf, type Holdings, holderOf, isUnderTrial, termsIn, withdraw } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { hasExpired, isBareTrial, type ProductTerm } from '../../ledger/rules/terms.ts';
import { type Desk, nameOf } from '../rules/desk.ts';

/** The instant that an operation's `at` means. */
export function instantOf(desk: Desk, at: string | null | undefined): Instant {
  if (at !== 'period_end') return notBefore(desk.now, at === 'now' ? null : at);
  const term = coveredTerm(desk) ?? holderOf(desk.holdings, desk.slot, desk.now);
  if (!term) throw conflict(`${nameOf(desk.slot)} is not held now, so it has no period_end; send a time`);
  if (!term.paidUntil) throw conflict(`${term.key} is open-ended, so it has no period_end; send a time`);
  return notBefore(desk.now, term.paidUntil);
}

/** The paid term that waits under a trial. */
function coveredTerm({ holdings, slot, now }: Desk): ProductTerm | undefined {
  return termsIn(holdings, slot)
    .filter((term) => isUnderTrial(holdings, term, now) && !hasExpired(term, now))
    .sort(uppermostFirst)
    .at(-1);
}

/** The paid term that a trial covers, or will cover once it has begun. */
export function paidTermUnder(desk: Desk, trial: ProductTerm): ProductTerm | undefined {
  const beginning = beginningOf(desk.holdings, trial);
  if (!beginning) return coveredTerm(desk);
  if (beginning.operation !== 'change') return undefined;
  const left = termAt(withdrawFrom(desk, beginning.at), desk.slot, beginning.at);
  return left && isBareTrial(left) ? paidTermUnder(desk, left) : left;
}

/** The latest instruction wins: what was booked for `at` or later belonged to the old plan. */
export function withdrawFrom({ holdings, slot }: Desk, at: Instant): Holdings {
  return withdraw(holdings, (booking) => booking.slot === slot && !isBefore(booking.at, at));
}
