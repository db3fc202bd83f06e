import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import { book, changesQuantityFrom, type Holdings, termsIn, withdraw } from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import { isBareTrial, type ProductTerm } from '../../ledger/rules/terms.ts';
import { canBeChanged } from '../rules/dependents.ts';
import { type Desk, dated, nameOf } from '../rules/desk.ts';
import type { SaleInput } from './model.ts';
import { refuseShorterThan, sendsEnd } from './payment.ts';
import { sell, termSold } from './sell.ts';
import { instantOf, paidTermUnder, withdrawFrom } from './timing.ts';

export function change(desk: Desk, input: SaleInput): Holdings {
  const at = instantOf(desk, input.at);
  const describesTerm = sendsEnd(input) || input.trial || input.region;
  if (input.packageKey || (desk.slot && describesTerm)) return move(desk, input, at);
  if (describesTerm) throw invalid('packageKey is required for a new term; to move only the end, use renew');
  if (!input.quantity) throw invalid(`${desk.slot ? 'quantity' : 'packageKey or quantity'} is required`);
  return changeQuantity(desk, input, input.quantity, at);
}

/** A new term, which keeps the quantity and the paid end unless they are sent. */
function move(desk: Desk, input: SaleInput, at: Instant): Holdings {
  const cleared = withdrawFrom(desk, at);
  const left = termAt(cleared, desk.slot, at);
  const planned = termAt(desk.holdings, desk.slot, at);
  const justExpired = termsIn(cleared, desk.slot).find(
    ({ status, expiresAt }) => status === 'expired' && expiresAt === at,
  );
  const old = [left, planned, justExpired].find((term) => canBeChanged(term, at));
  if (!old) throw nothingToChange(desk, left, at);

  const quantity = input.quantity ?? (planned ?? old).quantity;
  const end = sendsEnd(input) || input.trial ? {} : { paidUntil: paidUntilToKeep(old, at) };
  const term = termSold(desk, { ...input, ...end, quantity }, at);
  const paidTerm = isBareTrial(old) ? paidTermUnder(desk, old) : old;
  const endsTrial = isBareTrial(old) && !term.isTrial && [old.key, paidTerm?.key].includes(term.key);
  if (term.activeFrom || endsTrial) refuseShorterThan(paidTerm, term);
  const keepsQuantity = !input.quantity && quantity === left?.quantity;
  return sell(
    desk,
    cleared,
    { term, left: left ?? justExpired, at, operation: left ? 'change' : 'start', keepsQuantity },
    input,
  );
}

/** Nothing is open by accident. */
function paidUntilToKeep(term: ProductTerm, at: Instant): Instant {
  if (term.paidUntil && isBefore(at, term.paidUntil) && !isBareTrial(term)) return term.paidUntil;
  const why = isBareTrial(term)
    ? 'is a trial'
    : term.paidUntil
      ? `is paid only until ${term.paidUntil}`
      : 'is open-ended';
  throw invalid(`paidUntil (null for an open end) or periods is required, because ${term.key} ${why}`);
}

/** Alters the term from `at` on, renewals included. It withdraws only later changes of quantity. */
function changeQuantity(desk: Desk, input: SaleInput, quantity: number, at: Instant): Holdings {
  const cleared = withdraw(desk.holdings, (booking) => changesQuantityFrom(booking, desk.slot, at));
  const term = termAt(cleared, desk.slot, at);
  if (!canBeChanged(term, at)) throw nothingToChange(desk, term, at);
  const resetsQuotas = Boolean(input.resetQuotas);
  if (quantity === term.quantity && !resetsQuotas) return cleared;
  return book(cleared, { ...dated(desk, at), action: 'alter', quantity, resetsQuotas });
}

function nothingToChange({ slot, holdings }: Desk, paused: ProductTerm | undefined, at: Instant): Error {
  const isCancelled = holdings.bookings.some((booking) => booking.slot === slot && booking.action === 'cancel');
  const wayOut = isCancelled ? 'withdraw its cancellation, or use start' : 'use start';
  return conflict(
    paused ? `${paused.key} is paused at ${at}; resume it first` : `${nameOf(slot)} is not held at ${at}; ${wayOut}`,
  );
}
