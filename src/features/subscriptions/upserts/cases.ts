import { endsBefore, type Instant, isBefore, notBefore } from '../../../platform/values/time.ts';
import { begins, changesQuantityFrom } from '../../ledger/model/booking.ts';
import { type Draft, holderNow } from '../../ledger/model/draft.ts';
import {
  archiveTerms,
  bookTerm,
  endTerms,
  putTerms,
  rebookTerm,
  withdraw,
  withdrawOwn,
} from '../../ledger/model/edits.ts';
import { beginningOf, termsOf } from '../../ledger/model/holdings.ts';
import { renewLate } from '../../ledger/model/late-renewal.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { hasExpired, hasStarted, isHeld, isLive, type ProductTerm, statusOf } from '../../ledger/model/term.ts';
import { refuseUnlessAssignable, refuseUnlessRevivable } from '../rules/package-rules.ts';
import { changeFrom } from './change-from.ts';
import type { UpsertCase } from './classify.ts';
import { isDeactivation, isUndated, type TermInput } from './model.ts';
import { clearWayToEnd } from './new-end.ts';

/** Makes the slot edits that an upsert's case calls for. */
export function editsFor(draft: Draft, upsert: UpsertCase, input: TermInput): Draft {
  switch (upsert.name) {
    case 'new sale':
      return sell(draft, upsert.stored, upsert.term);
    case 'early renewal':
    case 'dated change':
      return changeFrom(draft, upsert, input);
    case 'late renewal':
      refuseUnlessRevivable(draft, upsert.term);
      return clearWayToEnd(renewLate(draft, upsert.term), upsert.stored, upsert.term, input);
    case 'correction':
      return correct(draft, upsert.stored, upsert.term, input);
    case 'stop':
      return stop(draft, upsert.stored, upsert.term, input);
    case 'repeat':
      // The row stays as it is, but what was sent still overrules what was booked.
      return (isHeld(upsert.term) ? correct : stop)(draft, upsert.stored, upsert.term, input);
    case 'nothing to stop':
      return draft;
  }
}

/** `ended` is the term that the row showed, whose place the new term takes. */
function sell(draft: Draft, ended: ProductTerm | undefined, sent: ProductTerm): Draft {
  const term = withPhaseStart(sent, ended, draft.now);
  const cleared = ended ? archiveTerms(draft, [ended]) : draft;
  refuseUnlessItMayBegin(cleared, term);
  return isLive(term) ? takeSlot(cleared, term, { replacesHolder: true }) : putTerms(cleared, [term]);
}

function correct(draft: Draft, stored: ProductTerm, sent: ProductTerm, input: TermInput): Draft {
  const { now } = draft;
  const term = withPhaseStart(sent, stored, now);
  const isMoved = notBefore(now, term.startsAt) !== notBefore(now, stored.startsAt);
  let next = withdrawOverruled(draft, stored, input);
  if (isMoved) refuseUnlessItMayBegin(next, term);

  next = putTerms(next, [term]);
  // A booked move that is given a quantity no longer takes the quantity of the term before it.
  if (term.quantity !== stored.quantity && beginningOf(next, term)?.keepsQuantity)
    next = rebookTerm(next, term, { keepsQuantity: false });
  const isOutOfForce = stored.state !== 'in_force' && stored.state !== 'booked';
  const isCalledBack = isOutOfForce && (stored.state === 'paused' || setsStatusNow(input));
  if (isLive(term) && (isMoved || isCalledBack))
    next = takeSlot(next, term, { replacesHolder: stored.state !== 'booked' });
  const isPausedBesideHolder = !isLive(term) && holderNow(next)?.id !== term.id;
  return isPausedBesideHolder ? next : clearWayToEnd(next, stored, term, input);
}

/** Switching a product off, with no later start, switches off its booked terms too. */
function stop(draft: Draft, stored: ProductTerm | undefined, term: ProductTerm, input: TermInput): Draft {
  const cleared = stored && isHeld(stored) ? withdrawOverruled(draft, stored, input) : draft;
  const endsAll = isDeactivation(input) && !(stored?.state === 'booked' && input.startsAt);
  const others = termsOf(cleared, term).filter((other) => other.id !== term.id && (endsAll || !isHeld(other)));
  const ended = endTerms(cleared, others.filter(isHeld), term.endReason ?? 'switched_off');
  // The row is to show this term, rather than another that has ended.
  return putTerms(archiveTerms(ended, others), [term]);
}

function setsStatusNow(input: TermInput): boolean {
  return input.status !== undefined && isUndated(input);
}

/** A status or quantity that is sent for now replaces one that was booked for later. */
function withdrawOverruled(draft: Draft, stored: ProductTerm, input: TermInput): Draft {
  return withdrawOwn(draft, stored, (booking) => {
    if (changesQuantityFrom(booking, draft.now)) return input.quantity !== undefined;
    return setsStatusNow(input) && (booking.action !== 'cancel' || input.status !== 'paused');
  });
}

function withPhaseStart(term: ProductTerm, stored: ProductTerm | undefined, now: Instant): ProductTerm {
  if (!hasStarted(term, now)) return term;
  if (stored?.startsAt !== term.startsAt) return { ...term, phaseSince: stored && !isLive(term) ? now : null };
  const isSamePhase = statusOf(stored) === statusOf(term) && stored.quantity === term.quantity;
  return isSamePhase ? term : { ...term, phaseSince: now };
}

/** The catalog's rules are asked about the slot as it would be without this term. */
function refuseUnlessItMayBegin(draft: Draft, term: ProductTerm): void {
  const at = notBefore(draft.now, term.startsAt);
  const others = { ...draft, terms: draft.terms.filter(({ id }) => id !== term.id) };
  const previous = termAt(others, at, (booking) => (booking.at === at && at !== draft.now) || begins(booking, term));
  refuseUnlessAssignable(others, term, at, previous);
}

/**
 * Books a term in place of another that was booked for the same instant. If the term cuts the slot's holder
 * short, the moves that were to come after that holder are withdrawn too, as far as the term reaches.
 */
function takeSlot(draft: Draft, term: ProductTerm, { replacesHolder }: { replacesHolder: boolean }): Draft {
  const at = notBefore(draft.now, term.startsAt);
  const { endsAddons, resetsQuotas } = beginningOf(draft, term) ?? {};
  const how = {
    operation: 'upsert',
    ...(endsAddons && { endsAddons }),
    ...(resetsQuotas && { resetsQuotas }),
  } as const;
  const booked = bookTerm(draft, term, at, how);
  const holder = replacesHolder ? termAt(booked, at, (booking) => begins(booking, term)) : undefined;
  const cutsShort = holder !== undefined && !(isLive(holder) && hasExpired(holder, at));
  return withdraw(booked, (booking) => {
    if (booking.action !== 'begin' || booking.termId === term.id || isBefore(booking.at, at)) return false;
    return endsBefore(booking.at, term.expiresAt) && (booking.at === at || cutsShort);
  });
}
