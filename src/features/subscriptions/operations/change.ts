import { conflict, invalid } from '../../../platform/errors.ts';
import { type Instant, isBefore } from '../../../platform/values/time.ts';
import { changesQuantityFrom, nameOfSlot } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { book, withdraw, withdrawFrom } from '../../ledger/model/edits.ts';
import { termsIn } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { isBareTrial, type Pins, type ProductTerm } from '../../ledger/model/term.ts';
import { paidTermUnder } from '../../ledger/model/trials.ts';
import { canBeChanged } from '../rules/dependents.ts';
import type { SaleInput } from './model.ts';
import { refuseShorterThan, sendsEnd } from './payment.ts';
import { sell, termSold } from './sell.ts';
import { instantOf } from './timing.ts';

export function change(draft: Draft, input: SaleInput): Draft {
  const at = instantOf(draft, input.at);
  const meaning = meaningOf(input);
  if (meaning !== 'new quantity') return move(draft, input, at, { changesOnlyPrice: meaning === 'new price' });
  if (!input.quantity) throw invalid(`${draft.slot ? 'quantity' : 'packageKey or quantity'} is required`);
  return changeQuantity(draft, input, input.quantity, at);
}

function meaningOf(input: SaleInput): 'new purchase' | 'new price' | 'new quantity' {
  const { packageKey, addonKey, price, billingInterval, currency, region, quantity } = input;
  if (packageKey) return 'new purchase';
  if (price || billingInterval || currency) return 'new price';
  // A form sends `region: null` beside a new quantity, and means nothing by it.
  const sendsRegion = region === null ? !quantity : region !== undefined;
  const describesTerm = sendsEnd(input) || input.trial;
  // An add-on is always named, so a region or an end is all that says that it is bought anew.
  if (addonKey) return sendsRegion || describesTerm ? 'new purchase' : 'new quantity';
  if (sendsRegion) return 'new price';
  if (describesTerm) throw invalid('packageKey is required for a new term; to move only the end, use renew');
  return 'new quantity';
}

/** A new term, which keeps the quantity and the paid end unless they are sent. */
function move(draft: Draft, input: SaleInput, at: Instant, { changesOnlyPrice }: { changesOnlyPrice: boolean }): Draft {
  const cleared = withdrawFrom(draft, at);
  const previous = termAt(cleared, at);
  const planned = termAt(draft, at);
  const justExpired = termsIn(cleared, draft.slot).find(
    ({ endReason, expiresAt }) => endReason === 'expired' && expiresAt === at,
  );
  const old = [previous, planned, justExpired].find((term) => canBeChanged(term, at));
  if (!old) throw nothingToChange(draft, previous, at);

  const quantity = input.quantity ?? (planned ?? old).quantity;
  const end = sendsEnd(input) || input.trial ? {} : { paidUntil: paidUntilToKeep(old, at) };
  const sold = termSold(draft, { ...input, ...end, quantity, packageKey: input.packageKey ?? old.key }, at, old);
  const term = changesOnlyPrice ? { ...sold, ...keptWithNewPrice(old, input) } : sold;
  const paidTerm = isBareTrial(old) ? paidTermUnder(draft, old) : old;
  const endsTrial = isBareTrial(old) && !term.isTrial && [old.key, paidTerm?.key].includes(term.key);
  if (term.activeFrom || endsTrial) refuseShorterThan(paidTerm, term);
  const keepsQuantity = !input.quantity && quantity === previous?.quantity;
  const operation = previous ? 'change' : 'start';
  return sell(draft, { term, previous: previous ?? justExpired, at, operation, keepsQuantity }, input);
}

/** `periods` were counted in the new term's own interval, so with them the term does not keep its former interval. */
function keptWithNewPrice(
  old: ProductTerm,
  { periods }: SaleInput,
): Pins & Pick<ProductTerm, 'formerKeys' | 'formerInterval'> {
  const { pinnedModuleKeys, pinnedRules, formerKeys, formerInterval } = old;
  return { pinnedModuleKeys, pinnedRules, formerKeys, formerInterval: periods ? null : formerInterval };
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
function changeQuantity(draft: Draft, input: SaleInput, quantity: number, at: Instant): Draft {
  const cleared = withdraw(draft, (booking) => changesQuantityFrom(booking, at));
  const term = termAt(cleared, at);
  if (!canBeChanged(term, at)) throw nothingToChange(draft, term, at);
  const resetsQuotas = Boolean(input.resetQuotas);
  if (quantity === term.quantity && !resetsQuotas) return cleared;
  return book(cleared, at, { action: 'alter', quantity, resetsQuotas });
}

function nothingToChange({ slot, bookings }: Draft, paused: ProductTerm | undefined, at: Instant): Error {
  if (paused) return conflict('term_paused', `${paused.key} is paused at ${at}; resume it first`);
  const isCancelled = bookings.some((booking) => booking.slot === slot && booking.action === 'cancel');
  const wayOut = isCancelled ? 'withdraw its cancellation, or use start' : 'use start';
  return conflict('slot_empty', `${nameOfSlot(slot)} is not held at ${at}; ${wayOut}`);
}
