import type { Product } from '../../../../../src/features/catalog/model.ts';
import { invalid } from '../../../../../src/platform/errors.ts';
import { patched, pick } from '../../../../../src/platform/values/objects.ts';
import { addDays, endsBefore, type Instant, notBefore } from '../../../../../src/platform/values/time.ts';
import {
  asEnded,
  checkWindow,
  hasExpired,
  isBareTrial,
  isHeld,
  isLive,
  isOnTrial,
  type ProductTerm,
  type TermStatus,
} from '../../ledger/rules/terms.ts';
import { type Desk, newTerm, refuseUnlessOnSale } from '../rules/desk.ts';
import { endingAt, labelled, whyNotRenewableLate } from '../rules/renewal.ts';
import { type Translation, withEnd } from './edits.ts';
import { isStop, isUndated, type TermInput } from './model.ts';
import { place } from './place-term.ts';

const ROW_FIELDS = ['status', 'startsAt', 'expiresAt', 'quantity', 'source', 'externalReference'] as const;
const KEPT_BY_NEW_TERM = [...ROW_FIELDS, 'endsAt', 'paidUntil'] as const;

/** An omitted field keeps its value and null clears it, even where the row gets a new term. */
export function patchTerm(
  desk: Desk,
  product: Product,
  stored: ProductTerm | undefined,
  input: TermInput,
): Translation {
  if (stored && renewsLate(desk, stored, input)) {
    const status = input.status ?? (isBareTrial(stored) ? 'trial' : 'active');
    return place(desk, stored, patch(desk, product, stored, { ...input, status }), input);
  }
  const status = input.status ?? stored?.status;
  if (!status) throw invalid('status is required');
  if (stored) {
    const term = patch(desk, product, stored, input);
    const isRepeat = ROW_FIELDS.every((field) => stored[field] === term[field]);
    if (isRepeat) return place(desk, stored, stored, input);
    if (isHeld(stored) || !isHeld({ status })) return place(desk, stored, term, input);
  }
  if (isHeld({ status })) refuseUnlessOnSale(desk, product);
  return place(desk, stored, patch(desk, product, successorOf(desk, product, stored), { ...input, status }), input);
}

/** A further term of a product that is held now, for when that term is over. */
export function addTerm(desk: Desk, product: Product, held: ProductTerm, input: TermInput): Translation {
  const status = input.status ?? (isOnTrial(held, desk.now) ? 'trial' : 'active');
  return place(desk, undefined, patch(desk, product, successorOf(desk, product, held), { ...input, status }), input);
}

function successorOf(desk: Desk, product: Product, stored: ProductTerm | undefined): ProductTerm {
  return { ...newTerm(desk, product), ...(stored && pick(stored, KEPT_BY_NEW_TERM)), status: 'inactive' };
}

/** A later end, with no new start, for a term that expired lately. */
function renewsLate(desk: Desk, stored: ProductTerm, input: TermInput): boolean {
  const { status, startsAt, endsAt } = input;
  return (
    stored.status === 'expired' &&
    !isStop(input) &&
    // Merely clearing an end must not bring a term back for good.
    (endsAt !== null || status !== undefined) &&
    patched(startsAt, stored.startsAt) === stored.startsAt &&
    endsAt !== undefined &&
    endsBefore(desk.now, endsAt) &&
    !whyNotRenewableLate(desk, stored)
  );
}

function patch({ now }: Desk, product: Product, old: ProductTerm, input: TermInput): ProductTerm {
  const status = input.status ?? old.status;
  const term = withDates(labelled(old, input), status, input, product, now);
  checkWindow({ startsAt: term.startsAt, endsAt: term.expiresAt });
  const counted = { ...term, quantity: patched(input.quantity, old.quantity) ?? 1 };
  const changesKind = isLive({ status }) && (status === 'trial' ? !isOnTrial(old, now) : old.isTrial);
  const typed = changesKind ? { ...counted, isTrial: status === 'trial', activeFrom: null } : counted;
  return withStatus(typed, isLive({ status }) && !old.isCovered && hasExpired(term, now) ? 'expired' : status);
}

function withDates(
  old: ProductTerm,
  status: TermStatus,
  input: TermInput,
  { trialDays }: Product,
  now: Instant,
): ProductTerm {
  const { startsAt, endsAt } = input;
  const needsEnd = isLive({ status }) && endsAt === undefined;
  const startsAfterEnd = startsAt && !isLive(old) && hasExpired(old, startsAt);
  const isOver = needsEnd && (isUndated(input) ? hasExpired(old, now) && !old.isCovered : startsAfterEnd);
  if (needsEnd && status === 'trial' && trialDays && (isOver || (!isHeld(old) && old.expiresAt === null))) {
    const start = patched(startsAt, notBefore(now, old.startsAt));
    return endingAt({ ...old, startsAt: start }, addDays(start ?? now, trialDays));
  }
  if (isOver) return endingAt({ ...old, startsAt: startsAt ?? null }, null);
  const started = { ...old, startsAt: patched(startsAt, old.startsAt) };
  // A new window inherits no grace, even if it ends where the old one did.
  const isNewWindow = !isHeld(old) && started.startsAt !== old.startsAt && endsAt !== undefined;
  return isNewWindow ? endingAt(started, endsAt) : withEnd(started, endsAt);
}

function withStatus(term: ProductTerm, status: TermStatus): ProductTerm {
  if (status === term.status) return term;
  if (!isHeld({ status })) return asEnded(term, status);
  const isPaused = status === 'paused';
  return { ...term, status, expiresPaused: false, ...(isPaused && { inForceSince: null, isCovered: false }) };
}
