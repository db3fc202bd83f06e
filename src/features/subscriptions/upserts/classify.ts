import { invalid } from '../../../platform/errors.ts';
import { patched, pick } from '../../../platform/values/objects.ts';
import { compareInstants, endsBefore, type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { type Draft, newTerm } from '../../ledger/model/draft.ts';
import { bookedAfter, shownTerm, termsOf } from '../../ledger/model/holdings.ts';
import { whyNotRenewableLate } from '../../ledger/model/late-renewal.ts';
import { relabelled } from '../../ledger/model/owner.ts';
import {
  endReasonOf,
  hasStarted,
  isBareTrial,
  isHeld,
  isLive,
  isOnTrial,
  type ProductTerm,
  statusOf,
} from '../../ledger/model/term.ts';
import { asEnded } from '../../ledger/model/transitions.ts';
import { isRunning, onlyInterrupts } from '../../ledger/model/trials.ts';
import { refuseUnlessOnSale } from '../rules/package-rules.ts';
import { continuesTo } from './change-from.ts';
import { isDeactivation, isStop, type TermInput } from './model.ts';
import { patch, withEnd } from './patch.ts';

/** What an upsert means. `stored` is the term that it finds, and `term` is what its fields make of that. */
export type UpsertCase =
  | { name: 'new sale' | 'stop'; stored: ProductTerm | undefined; term: ProductTerm }
  | { name: 'late renewal' | 'correction' | 'repeat'; stored: ProductTerm; term: ProductTerm }
  | { name: 'early renewal' | 'dated change'; stored: ProductTerm; term: ProductTerm; from: Instant }
  | { name: 'nothing to stop'; term: ProductTerm };

export function classify(draft: Draft, product: Product, input: TermInput): UpsertCase {
  const { startsAt } = input;
  const shown = shownTerm(draft, product);
  const caseFor = (stored: ProductTerm | undefined) => classifyPatch(draft, product, stored, input);
  if (!startsAt || !isBefore(draft.now, startsAt)) return caseFor(endedAsSent(draft, shown, input) ?? shown);

  const held = termsOf(draft, product)
    .filter(isHeld)
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  const last = held.findLast((term) => hasStarted(term, startsAt));
  if (last?.startsAt === startsAt) return caseFor(last);
  if (last && runsUntil(draft, last, startsAt, input)) {
    // A dated cancellation shortens the end that the row shows. Its repeat sends the term's own end again, which is no new end.
    const sendsOwnEnd = isDeactivation(input) && input.endsAt === last.expiresAt;
    const term = withEnd(relabelled(last, input), sendsOwnEnd ? undefined : input.endsAt);
    const name = endsBefore(last.expiresAt, term.expiresAt) ? 'early renewal' : 'dated change';
    return { name, stored: last, term, from: startsAt };
  }

  const booked = held.findLast(({ state }) => state === 'booked');
  if (booked || !shown || !isRunning(draft, shown)) return caseFor(booked ?? shown);
  // The running term will be over by `startsAt`.
  if (isStop(input)) return { name: 'nothing to stop', term: shown };
  const status = input.status ?? (isOnTrial(shown, draft.now) ? 'trial' : 'active');
  return saleOf(patch(successorOf(draft, product, shown), { ...input, status }, product, draft.now), undefined);
}

/** The upsert describes a whole term, rather than a change from a later date. */
function classifyPatch(draft: Draft, product: Product, stored: ProductTerm | undefined, input: TermInput): UpsertCase {
  if (stored && renewsLate(draft, stored, input)) {
    const status = input.status ?? (isBareTrial(stored) ? 'trial' : 'active');
    return { name: 'late renewal', stored, term: patch(stored, { ...input, status }, product, draft.now) };
  }
  const status = input.status ?? (stored && statusOf(stored));
  if (!status) throw invalid('status is required');
  const endsTerm = endReasonOf(status) !== undefined;
  if (stored) {
    const term = patch(stored, input, product, draft.now);
    if (isSameRow(stored, term)) return { name: 'repeat', stored, term: stored };
    if (isHeld(stored) || endsTerm) return { name: isHeld(term) ? 'correction' : 'stop', stored, term };
  }
  if (!endsTerm) refuseUnlessOnSale(draft, product);
  return saleOf(patch(successorOf(draft, product, stored), { ...input, status }, product, draft.now), stored);
}

/** A sale whose window has already ended only leaves an ended row. */
function saleOf(term: ProductTerm, stored: ProductTerm | undefined): UpsertCase {
  return { name: isHeld(term) ? 'new sale' : 'stop', stored, term };
}

/** A term that is switched off and has the row's fields, which an upsert keeps unless it sends them. */
function successorOf(draft: Draft, product: Product, stored: ProductTerm | undefined): ProductTerm {
  const kept = stored && pick(stored, ['startsAt', 'paidUntil', 'expiresAt', 'quantity']);
  return asEnded(relabelled({ ...newTerm(draft, product), ...kept }, stored ?? {}), 'switched_off', draft.now);
}

function isSameRow(a: ProductTerm, b: ProductTerm): boolean {
  const fields = ['startsAt', 'expiresAt', 'quantity', 'source', 'externalReference'] as const;
  return statusOf(a) === statusOf(b) && fields.every((field) => a[field] === b[field]);
}

/** A later end, with no new start, for a term that expired lately. */
function renewsLate(draft: Draft, stored: ProductTerm, input: TermInput): boolean {
  const { status, startsAt, endsAt } = input;
  // Merely clearing an end must not bring a term back for good.
  const sendsLaterEnd = endsAt === null ? status !== undefined : endsAt !== undefined && isBefore(draft.now, endsAt);
  const keepsStart = patched(startsAt, stored.startsAt) === stored.startsAt;
  return sendsLaterEnd && keepsStart && !isStop(input) && !whyNotRenewableLate(draft, stored);
}

/** Once an upsert has ended a term, the row shows the booked term. A repeat of that upsert must not end the booked term too. */
function endedAsSent(draft: Draft, shown: ProductTerm | undefined, { endsAt }: TermInput): ProductTerm | undefined {
  if (shown?.state !== 'booked') return undefined;
  return termsOf(draft, shown).find(({ endReason, expiresAt }) => endReason === 'expired' && expiresAt === endsAt);
}

/** Whether `startsAt` dates a change to this term, rather than moving its start or beginning another term. */
function runsUntil(draft: Draft, term: ProductTerm, startsAt: Instant, input: TermInput): boolean {
  const stops = isStop(input);
  const hasGap = !continuesTo(term, startsAt);
  const isCutShort = bookedAfter(draft, term).some((booking) => {
    if (!isBefore(booking.at, startsAt)) return false;
    if (booking.action !== 'begin') return booking.action === 'cancel' && !stops;
    // A trial only interrupts a term that goes on after the trial.
    return hasGap || !onlyInterrupts(draft, booking);
  });
  if (isCutShort) return false;
  if (term.state === 'booked') {
    const startsAtEnd = !endsBefore(startsAt, term.expiresAt) || startsAt === term.renewedFrom;
    return !hasGap && (stops || (startsAtEnd && input.endsAt !== undefined));
  }
  const isSoldAnew = hasGap && input.status !== undefined && !stops;
  return isLive(term) || (isRunning(draft, term) && !isSoldAnew);
}
