import { patched } from '../../../platform/values/objects.ts';
import { addDays, type Instant, notBefore } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { relabelled } from '../../ledger/model/owner.ts';
import {
  checkWindow,
  endReasonOf,
  hasExpired,
  isHeld,
  isLive,
  isLiveStatus,
  isOnTrial,
  isOver,
  type ProductTerm,
  statusOf,
  type TermStatus,
  withPaidEnd,
} from '../../ledger/model/term.ts';
import { asBooked, asEnded, asPaused } from '../../ledger/model/transitions.ts';
import { isUndated, type TermInput } from './model.ts';

/** A term with an upsert's fields: an omitted field keeps its value, and null clears it. */
export function patch(old: ProductTerm, input: TermInput, product: Product, now: Instant): ProductTerm {
  const status = input.status ?? statusOf(old);
  const dated = withDates(relabelled(old, input), status, input, product, now);
  checkWindow({ startsAt: dated.startsAt, endsAt: dated.expiresAt });
  const counted = { ...dated, quantity: patched(input.quantity, old.quantity) ?? 1 };
  if (!isLiveStatus(status)) return stopped(counted, old, status, now);

  const switchesTrial = status === 'trial' ? !isOnTrial(old, now) : old.isTrial;
  const term = switchesTrial ? { ...counted, isTrial: status === 'trial', activeFrom: null } : counted;
  if (isOver(term, now)) return stopped(term, old, 'expired', now);
  return isLive(term) ? term : asBooked(term);
}

/** An upsert's end is exact, with no grace. The end that a row shows can be sent back, and changes nothing. */
export function withEnd(term: ProductTerm, endsAt: Instant | null | undefined): ProductTerm {
  const isUnchanged = endsAt === undefined || endsAt === (isHeld(term) ? term.endsAt : term.expiresAt);
  return isUnchanged ? term : withPaidEnd(term, endsAt);
}

function withDates(
  old: ProductTerm,
  status: TermStatus,
  input: TermInput,
  { trialDays }: Product,
  now: Instant,
): ProductTerm {
  const { startsAt, endsAt } = input;
  const needsEnd = isLiveStatus(status) && endsAt === undefined;
  const startsAfterEnd = startsAt && !isLive(old) && hasExpired(old, startsAt);
  const needsNewWindow = needsEnd && (isUndated(input) ? isOver(old, now) : startsAfterEnd);
  if (needsEnd && status === 'trial' && trialDays && (needsNewWindow || (!isHeld(old) && old.expiresAt === null))) {
    const start = patched(startsAt, notBefore(now, old.startsAt));
    return withPaidEnd({ ...old, startsAt: start }, addDays(start ?? now, trialDays));
  }
  if (needsNewWindow) return withPaidEnd({ ...old, startsAt: startsAt ?? null }, null);
  const started = { ...old, startsAt: patched(startsAt, old.startsAt) };
  // A new window inherits no grace, even if it ends where the old window did.
  const sendsNewWindow = !isHeld(old) && started.startsAt !== old.startsAt && endsAt !== undefined;
  // A term that is switched off loses its booked cancellation, so an end that is sent with that must be stored.
  const endsAsSent = endReasonOf(status) !== undefined && endsAt !== undefined && endsAt !== old.expiresAt;
  return sendsNewWindow || endsAsSent ? withPaidEnd(started, endsAt) : withEnd(started, endsAt);
}

function stopped(term: ProductTerm, old: ProductTerm, status: TermStatus, now: Instant): ProductTerm {
  const endReason = endReasonOf(status);
  const isSameStatus = status === statusOf(old);
  if (!endReason) return isSameStatus ? term : asPaused(isHeld(term) ? term : asBooked(term), { expiresPaused: false });
  if (isSameStatus && term.expiresAt === old.expiresAt) return term;
  // Correcting a term that was switched off does not make it end later.
  return asEnded(term, endReason, (endReason !== 'expired' && old.endedAt) || now);
}
