import type { Product } from '../../../../../src/features/catalog/model.ts';
import { compareInstants, endsBefore, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import { beginningOf, bookedAfter, type Holdings, holderOf, shownTerm, withdraw } from '../../ledger/rules/holdings.ts';
import { actsOf } from '../../ledger/rules/schedule.ts';
import {
  checkWindow,
  hasExpired,
  hasStarted,
  isBareTrial,
  isBooked,
  isHeld,
  isLive,
  type ProductTerm,
  termsOf,
} from '../../ledger/rules/terms.ts';
import { fits } from '../rules/dependents.ts';
import type { Desk } from '../rules/desk.ts';
import { resolveClashes } from '../rules/package-rules.ts';
import { changeFrom, continues } from './change-from.ts';
import type { Translation } from './edits.ts';
import { isDeactivation, isStop, type SubscriptionInput } from './model.ts';
import { addTerm, patchTerm } from './patch-term.ts';

/** The holdings that an upsert asks for. It either changes a running term from a later date, or patches a term. */
export function translate(desk: Desk, product: Product, input: SubscriptionInput): Holdings {
  checkWindow(input);
  const { holdings, term } = apply(desk, product, input);
  const tidied = withdrawStrays(desk.holdings, holdings);
  if (isDeactivation(input) || !isHeld(term)) return tidied;
  const dropsIncompatible = input.dropIncompatibleAddons;
  return resolveClashes(desk, tidied, product.kind === 'package' ? { term, dropsIncompatible } : undefined);
}

function apply(desk: Desk, product: Product, input: SubscriptionInput): Translation {
  const { holdings, now } = desk;
  const { startsAt } = input;
  const shown = shownTerm(holdings, product);
  if (!startsAt || !isBefore(now, startsAt))
    return patchTerm(desk, product, endedAsSent(desk, shown, input) ?? shown, input);

  const held = termsOf(holdings.terms, product)
    .filter(isHeld)
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  const last = held.findLast((term) => hasStarted(term, startsAt));
  if (last?.startsAt === startsAt) return patchTerm(desk, product, last, input);
  if (last && runsUntil(desk, last, startsAt, input)) return changeFrom(desk, last, startsAt, input);

  const booked = held.findLast(isBooked);
  const isRunning =
    shown && (shown.isCovered || shown === holderOf(holdings, desk.slot, now)) && !hasExpired(shown, now);
  if (booked || !isRunning) return patchTerm(desk, product, booked ?? shown, input);
  // Its term will be over by then, so this is another one, or nothing to stop.
  if (isStop(input)) return { holdings, term: shown };
  return addTerm(desk, product, shown, input);
}

/** Once an upsert has ended a term, the row shows the booked one. A repeat must not end that too. */
function endedAsSent(
  { holdings }: Desk,
  shown: ProductTerm | undefined,
  input: SubscriptionInput,
): ProductTerm | undefined {
  if (!shown || !isBooked(shown)) return undefined;
  return termsOf(holdings.terms, shown).find(
    ({ status, expiresAt }) => status === 'expired' && expiresAt === input.endsAt,
  );
}

/** Whether `startsAt` dates a change to this term, rather than moving its start or beginning another. */
function runsUntil(desk: Desk, term: ProductTerm, startsAt: Instant, input: SubscriptionInput): boolean {
  const stops = isStop(input);
  const hasGap = !continues(term, startsAt);
  const isCutShort = bookedAfter(desk.holdings, term).some((booking) => {
    if (!isBefore(booking.at, startsAt)) return false;
    if (booking.action !== 'begin') return booking.action === 'cancel' && !stops;
    // A trial only interrupts a term that goes on after it.
    return (
      hasGap ||
      !desk.holdings.terms.some(
        (next) => next.id === booking.termId && booking.operation === 'change' && isBareTrial(next),
      )
    );
  });
  if (isCutShort) return false;
  if (beginningOf(desk.holdings, term)) {
    const renews =
      input.endsAt !== undefined && (!endsBefore(startsAt, term.expiresAt) || startsAt === term.renewedFrom);
    return !hasGap && (stops || renews);
  }
  if (isLive(term)) return true;
  const isSoldAnew = hasGap && input.status !== undefined && !stops;
  return term === holderOf(desk.holdings, desk.slot, desk.now) && !hasExpired(term, desk.now) && !isSoldAnew;
}

/** What was booked for one term must not befall another, or outlive it. */
function withdrawStrays(before: Holdings, after: Holdings): Holdings {
  const meant = actsOf(before).filter(({ booking }) => booking.action !== 'begin');
  if (meant.length === 0) return after;
  const strays = actsOf(after).filter((act) => {
    const old = meant.find(({ booking }) => booking.id === act.booking.id);
    return old && (old.term?.id !== act.term?.id || (fits(old) && !fits(act) && act.booking.action !== 'alter'));
  });
  return withdraw(after, (booking) => strays.some((stray) => stray.booking === booking));
}
