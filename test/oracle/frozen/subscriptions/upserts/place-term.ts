import { endsBefore, type Instant, isBefore, notBefore } from '../../../../../src/platform/values/time.ts';
import {
  beginningOf,
  begins,
  book,
  changesQuantityFrom,
  type Holdings,
  holderOf,
  rebook,
  withdraw,
  withTerms,
} from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import {
  asEnded,
  hasExpired,
  hasStarted,
  isBooked,
  isHeld,
  isLive,
  type ProductTerm,
  termsOf,
} from '../../ledger/rules/terms.ts';
import { type Desk, dated } from '../rules/desk.ts';
import { refuseUnlessAssignable } from '../rules/package-rules.ts';
import { type Translation, withdrawOvertaken, withdrawOwn } from './edits.ts';
import { isDeactivation, isUndated, type TermInput } from './model.ts';

/** Puts a patched term where its status and dates say: in force, booked, paused or ended. `stored` is what it was. */
export function place(
  desk: Desk,
  stored: ProductTerm | undefined,
  patched: ProductTerm,
  input: TermInput,
): Translation {
  const term = { ...patched, phaseSince: phaseSinceOf(desk, stored, patched) };
  const overruled = stored && isHeld(stored) ? withdrawOverruled(desk, stored, input) : desk.holdings;
  const others = { ...overruled, terms: overruled.terms.filter(({ id }) => id !== stored?.id) };
  if (!isHeld(term)) return { term, holdings: end(others, stored, term, input) };

  const at = notBefore(desk.now, term.startsAt);
  const isSameTerm = stored?.id === term.id;
  const isInPlace = isSameTerm && isHeld(stored) && at === notBefore(desk.now, stored.startsAt);
  const isLate = isSameTerm && !isHeld(stored);
  const left = isInPlace ? undefined : termBefore({ ...desk, holdings: others }, term, at);
  if (!isInPlace && !(isLate && term.kind === 'package'))
    refuseUnlessAssignable({ ...desk, holdings: others }, term, at, left);

  const takesOver =
    isLive(term) && !(isInPlace && isLive(stored) && !(stored.isCovered && input.status && isUndated(input)));
  let holdings = withTerms(others, takesOver ? { ...term, isCovered: false } : term);
  if (!isLive(term)) holdings = unbook(holdings, term);
  if (isSameTerm && term.quantity !== stored.quantity) holdings = withOwnQuantity(holdings, term);
  if (takesOver) holdings = begin({ ...desk, holdings }, term, at, stored !== undefined && isBooked(stored));
  const isAside = !isLive(term) && holderOf(holdings, desk.slot, desk.now) !== term;
  return { term, holdings: isSameTerm && !isAside ? withdrawOvertaken(holdings, stored, term, input) : holdings };
}

function phaseSinceOf({ now }: Desk, stored: ProductTerm | undefined, term: ProductTerm): Instant | null {
  if (!isHeld(term) || !hasStarted(term, now)) return term.phaseSince;
  if (stored?.startsAt !== term.startsAt) return term.status === 'paused' && stored ? now : null;
  return stored.status === term.status && stored.quantity === term.quantity ? term.phaseSince : now;
}

/** A status or quantity that is sent for now replaces one that was booked for later. */
function withdrawOverruled({ holdings, slot, now }: Desk, stored: ProductTerm, input: TermInput): Holdings {
  const setsStatus = input.status !== undefined && isUndated(input);
  return withdrawOwn(holdings, stored, (booking) => {
    if (changesQuantityFrom(booking, slot, now)) return input.quantity !== undefined;
    return setsStatus && (booking.action !== 'cancel' || input.status !== 'paused');
  });
}

/** Switching a product off, with no later start, switches off its booked terms too. */
function end(others: Holdings, stored: ProductTerm | undefined, term: ProductTerm, input: TermInput): Holdings {
  const endsAll = isDeactivation(input) && !(stored && isBooked(stored) && input.startsAt);
  const siblings = termsOf(others.terms, term);
  const ended = endsAll ? siblings.filter(isHeld).map((other) => asEnded(other, term.status)) : [];
  // The row is to show this term, rather than one that ended before it.
  const terms = others.terms.filter((other) => !siblings.includes(other) || (isHeld(other) && !endsAll));
  return [term, ...ended].reduce(unbook, { ...others, terms: [...terms, term] });
}

/** A booked move that is given a quantity no longer takes that of the term before it. */
function withOwnQuantity(holdings: Holdings, term: ProductTerm): Holdings {
  const move = beginningOf(holdings, term);
  return move?.keepsQuantity ? rebook(holdings, { ...move, keepsQuantity: false }) : holdings;
}

function unbook(holdings: Holdings, term: ProductTerm): Holdings {
  return { ...holdings, bookings: holdings.bookings.filter((booking) => !begins(booking, term)) };
}

/** The term that one which begins at `at` follows without a gap. */
function termBefore({ holdings, slot, now }: Desk, term: ProductTerm, at: Instant): ProductTerm | undefined {
  return termAt(holdings, slot, at, (booking) => (booking.at === at && at !== now) || begins(booking, term));
}

/** It replaces a term booked for the same instant, and the moves that were to follow a term which it cuts short. */
function begin(desk: Desk, term: ProductTerm, at: Instant, wasBooked: boolean): Holdings {
  const { holdings, slot } = desk;
  const earlier = beginningOf(holdings, term);
  const unbooked = unbook(holdings, term);
  const cut = termAt(unbooked, slot, at);
  const replaces = !wasBooked && cut && cut.id !== term.id && !(isLive(cut) && hasExpired(cut, at));
  const cleared = withdraw(unbooked, (booking) => {
    if (booking.action !== 'begin' || booking.slot !== slot || isBefore(booking.at, at)) return false;
    return endsBefore(booking.at, term.expiresAt) && (booking.at === at || Boolean(replaces));
  });
  const fresh = { ...dated(desk, at), action: 'begin', operation: 'upsert', termId: term.id } as const;
  return book(cleared, { ...fresh, endsAddons: earlier?.endsAddons, resetsQuotas: earlier?.resetsQuotas });
}
