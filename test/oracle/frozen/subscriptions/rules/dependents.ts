import type { Catalog } from '../../../../../src/features/catalog/model.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import type { Act } from '../../ledger/rules/advance.ts';
import { type Holdings, withdraw } from '../../ledger/rules/holdings.ts';
import { actsOf } from '../../ledger/rules/schedule.ts';
import { hasExpired, isLive, type ProductTerm } from '../../ledger/rules/terms.ts';
import type { Desk } from './desk.ts';
import { whyNotAssignable } from './package-rules.ts';

/** Whether a term that holds its slot at `at` is in force then, or ends exactly then. */
export function canBeChanged(term: ProductTerm | undefined, at: Instant): term is ProductTerm {
  return term !== undefined && (isLive(term) || term.paidUntil === at || term.expiresAt === at);
}

/** Whether a booking has what it needs in its own slot. */
export function fits({ booking, previous }: Act): boolean {
  const isHeld = previous !== undefined && !hasExpired(previous, booking.at);
  switch (booking.action) {
    case 'begin':
      return (
        booking.operation === 'upsert' || (booking.operation === 'start' ? !isHeld : canBeChanged(previous, booking.at))
      );
    case 'alter':
      return canBeChanged(previous, booking.at);
    case 'cancel':
      return previous !== undefined;
    case 'pause':
      return isHeld;
    case 'resume':
      return previous?.status === 'paused';
  }
}

/** Withdraws the bookings that made sense before a change, and would be refused after it. */
export function withdrawDependents({ holdings, catalog }: Desk, proposed: Holdings): Holdings {
  const refusedIn = (state: Holdings) => actsOf(state).filter((act) => !isAcceptable(act, state, catalog));
  let alreadyRefused: string[] | undefined;
  for (let next = proposed; ; ) {
    const refused = refusedIn(next).filter(({ booking }) => holdings.bookings.some(({ id }) => id === booking.id));
    if (refused.length > 0) alreadyRefused ??= refusedIn(holdings).map(({ booking }) => booking.id);
    const dependents = refused.filter(({ booking }) => !alreadyRefused?.includes(booking.id));
    if (dependents.length === 0) return next;
    // One that acts on a term may be what the next rests on, or what stands in its way.
    const first = dependents.findIndex(({ term }) => term);
    const batch = first < 0 ? dependents : dependents.slice(0, first + 1);
    next = withdraw(next, (booking) => batch.some((act) => act.booking === booking));
  }
}

function isAcceptable(act: Act, holdings: Holdings, catalog: Catalog): boolean {
  const { booking, term, previous } = act;
  return (
    fits(act) &&
    !(booking.action === 'begin' && term && whyNotAssignable({ holdings, catalog }, term, booking.at, previous))
  );
}
