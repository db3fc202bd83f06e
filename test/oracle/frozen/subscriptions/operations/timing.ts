import { conflict } from '../../../../../src/platform/errors.ts';
import { type Instant, isBefore, notBefore } from '../../../../../src/platform/values/time.ts';
import { uppermostFirst } from '../../ledger/rules/advance.ts';
import { beginningOf, type Holdings, holderOf, isUnderTrial, termsIn, withdraw } from '../../ledger/rules/holdings.ts';
import { actsOf, termAt } from '../../ledger/rules/schedule.ts';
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
  const left = termAt(desk.holdings, desk.slot, beginning.at, ({ at }) => at === beginning.at);
  return left && isBareTrial(left) ? paidTermUnder(desk, left) : left;
}

/** The latest instruction wins: what was booked for `at` or later belonged to the old plan. */
export function withdrawFrom({ holdings, slot }: Desk, at: Instant): Holdings {
  return withdraw(holdings, (booking) => booking.slot === slot && !isBefore(booking.at, at));
}

/** Pausing and resuming withdraw nothing, so a resume that is booked sooner would silently overrule the one asked for. */
export function refuseEarlierResume({ holdings }: Desk, term: ProductTerm, from: Instant, at: Instant): void {
  const resume = actsOf(holdings).findLast(
    (act) => act.booking.action === 'resume' && act.term?.id === term.id && !isBefore(at, act.booking.at),
  )?.booking;
  if (resume && resume.at !== at && isBefore(from, resume.at)) {
    throw conflict(`${term.key} is booked to resume sooner, at ${resume.at}; withdraw booking ${resume.id} first`);
  }
}
