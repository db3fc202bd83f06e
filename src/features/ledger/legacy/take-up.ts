import { randomUUID } from 'node:crypto';
import { compareText, hasId } from '../../../platform/values/objects.ts';
import { compareInstants, EARLIEST, earlierEnd, type Instant } from '../../../platform/values/time.ts';
import type { Catalog } from '../../catalog/model.ts';
import type { Opening } from '../model/account.ts';
import { type Booking, begins, slotOf } from '../model/booking.ts';
import { type Holdings, shownTerms } from '../model/holdings.ts';
import { ownerNamedBy } from '../model/owner.ts';
import {
  endReasonOf,
  hasExpired,
  hasStarted,
  isHeld,
  isLiveStatus,
  NO_STATE_FIELDS,
  type ProductTerm,
  productOf,
  type State,
} from '../model/term.ts';
import { asEnded } from '../model/transitions.ts';
import { bookingsIn, type ReleasedDetails, type ReleasedSchedule } from './released.ts';
import { type Legacy, type Row, type StoredRow, shows } from './rows.ts';

// Three kinds of company have rows that the terms do not account for: a company that an earlier service wrote
// (adoption), one that an earlier release wrote (conversion), and one whose rows were edited by hand (repair).
// In each case the rows are the truth about the terms that they show.

/** What a company's account opens with, given its rows and the terms that are stored for it, if any. */
export function takeUp(
  { head, holdings: stored, isConverted }: Opening & { isConverted: boolean },
  legacy: Legacy,
  now: Instant,
  catalog: Catalog,
): Opening {
  const rows = head.owned ? legacy.rows : legacy.rows.map((row) => asAdopted(row, now));
  // A version row that was deleted by hand comes back unconverted, though the terms are still there.
  const hasTerms = isConverted || stored.terms.length > 0;
  const found = hasTerms
    ? edited(stored, rows, now)
    : withRegions(converted(stored, rows, legacy.schedule, now), catalog);
  const holdings = { ...found, bookings: withBeginnings(found, hasTerms ? [] : rows) };
  const corrected = withOnePackage(holdings, now);
  if (!head.owned) return { head, holdings, corrected };
  return { head, holdings: corrected, beforeEdits: hasTerms ? stored : undefined };
}

/** A live row that the ledger has never seen was in force from its start. */
function asAdopted(row: StoredRow, now: Instant): StoredRow {
  const isInForce = isLiveStatus(row.status) && hasStarted(row, now);
  return isInForce ? { ...row, inForceSince: row.startsAt ?? row.createdAt } : row;
}

function converted(empty: Holdings, rows: StoredRow[], schedule: ReleasedSchedule | null, now: Instant): Holdings {
  const shown = rows.map((row) => {
    const details = row.details ?? {};
    const { termId, hadTrial } = details;
    return termOf(row, isSoldAgain(row, details.hasEnded) ? { termId, hadTrial } : details, now);
  });
  const unshown = (schedule?.terms ?? [])
    .filter((term) => rows.some(({ rowId }) => rowId === term.rowId))
    .map((term) => termOf(term, { ...term, termId: term.id }, now));
  return { ...empty, terms: [...shown, ...unshown], bookings: bookingsIn(schedule) };
}

/**
 * Earlier releases kept no region. A term in rupiah has the region of its product's only `regionPricing` entry in rupiah.
 * A term in the product's own currency may have been sold with no region, so its amount must be the entry's too.
 */
function withRegions(holdings: Holdings, catalog: Catalog): Holdings {
  const terms = holdings.terms.map((term) => {
    const [product, { price }] = [productOf(term, catalog), term];
    const [entry, another] = product?.regionPricing.filter(({ currency }) => currency === price?.currency) ?? [];
    const isRegional =
      entry && !another && (entry.currency !== product?.currency || entry.priceMinor === price?.priceMinor);
    return isRegional ? { ...term, region: entry.region } : term;
  });
  return { ...holdings, terms };
}

function edited(stored: Holdings, rows: StoredRow[], now: Instant): Holdings {
  const shownBefore = shownTerms(stored);
  const shown = rows.map((row) => {
    const old = shownBefore.find(({ rowId }) => rowId === row.rowId);
    if (old && shows(row, old)) return old;
    if (!old) return termOf(row, {}, now);
    if (isSoldAgain(row, !isHeld(old))) return termOf(row, { termId: randomUUID(), hadTrial: old.hadTrial }, now);
    const term = termOf(row, { ...old, termId: old.id, isCovered: old.state === 'covered' }, now);
    // An edit by hand does not set `updated_at`, so the row cannot say when the term was switched off.
    return term.state === 'ended' ? { ...term, endedAt: earlierEnd(term.endsAt, old.endedAt ?? now) ?? now } : term;
  });
  const others = stored.terms.filter(({ id }) => !hasId(shown, id));
  const staysCurrent = ({ id, rowId }: ProductTerm) =>
    rows.some((row) => row.rowId === rowId) && !hasId(shownBefore, id);
  const archived = others
    .filter((term) => !staysCurrent(term))
    .map((term) => (isHeld(term) ? asEnded(term, 'switched_off', now) : term));
  return { ...stored, terms: [...shown, ...others.filter(staysCurrent)], archived };
}

/** An ended row that somebody has switched on again is a new sale, which inherits nothing. */
function isSoldAgain(row: Row, hadEnded: boolean | undefined): boolean {
  return Boolean(hadEnded) && !endReasonOf(row.status);
}

function termOf(
  row: Row,
  details: ReleasedDetails & Partial<Pick<ProductTerm, 'region' | 'formerKeys' | 'formerInterval'>>,
  now: Instant,
): ProductTerm {
  const { status, endsAt } = row;
  // An end that was edited is exact, with no grace.
  const { paidUntil = endsAt, expiresAt = endsAt, billingDay = null } = details.endsAt === endsAt ? details : {};
  const isTrial = status === 'trial' || (status !== 'active' && details.isTrial === true);
  return {
    id: details.termId ?? row.rowId,
    rowId: row.rowId,
    companyId: row.companyId,
    kind: row.kind,
    key: row.key,
    startsAt: row.startsAt,
    endsAt,
    paidUntil,
    expiresAt,
    billingDay,
    quantity: row.quantity,
    price: details.price ?? null,
    region: details.region ?? null,
    formerKeys: details.formerKeys ?? null,
    formerInterval: details.formerInterval ?? null,
    source: row.source,
    externalReference: row.externalReference,
    pinnedModuleKeys: row.pinnedModuleKeys,
    pinnedRules: row.pinnedRules,
    isTrial,
    activeFrom: (isTrial && details.activeFrom) || null,
    hadTrial: details.hadTrial || (isTrial && row.inForceSince !== null),
    phaseSince: details.phaseSince ?? null,
    renewedFrom: details.renewedFrom ?? null,
    createdAt: row.createdAt,
    updatedAt: row.updatedAt,
    ...ownerNamedBy(row),
    ...stateOf(row, details, now),
  };
}

function stateOf(row: Row, { isCovered, expiresPaused = false }: ReleasedDetails, now: Instant): State {
  const { status, inForceSince, endsAt, updatedAt } = row;
  const endReason = endReasonOf(status);
  if (endReason)
    return { ...NO_STATE_FIELDS, state: 'ended', endReason, endedAt: earlierEnd(endsAt, updatedAt) ?? updatedAt };
  if (status === 'paused') return { ...NO_STATE_FIELDS, state: 'paused', expiresPaused };
  if (inForceSince && hasStarted(row, now)) return { ...NO_STATE_FIELDS, state: 'in_force', inForceSince };
  return { ...NO_STATE_FIELDS, state: isCovered && !inForceSince ? 'covered' : 'booked' };
}

/** Gives each booked term, and no other term, a booking that begins it at its start. */
function withBeginnings({ terms, bookings }: Holdings, releasedRows: StoredRow[]): Booking[] {
  const booked = terms.filter(({ state }) => state === 'booked');
  const kept = bookings.flatMap((booking): Booking[] => {
    if (booking.action !== 'begin') return [booking];
    return booked
      .filter((term) => begins(booking, term))
      .map((term) => ({ ...booking, at: term.startsAt ?? EARLIEST }));
  });
  // Of two packages that start together, the one written last wins.
  const missing = booked
    .filter((term) => !bookings.some((booking) => begins(booking, term)))
    .sort((a, b) => compareInstants(a.updatedAt, b.updatedAt) || compareText(b.key, a.key));
  const added = missing.map((term, index): Booking => {
    const { id, startsAt, rowId } = term;
    const isOutbid = missing.slice(index + 1).some((other) => other.kind === 'package' && other.startsAt === startsAt);
    const endsAddons = isOutbid ? null : releasedRows.find((row) => row.rowId === rowId)?.dropsAddonKeys;
    const dated = { id, slot: slotOf(term), at: startsAt ?? EARLIEST, author: null };
    return { ...dated, action: 'begin', operation: 'upsert', termId: id, ...(endsAddons && { endsAddons }) };
  });
  return [...kept, ...added].sort((a, b) => compareInstants(a.at, b.at));
}

/** Of two packages in force, the later start wins. */
function withOnePackage(holdings: Holdings, now: Instant): Holdings {
  const [, ...losers] = holdings.terms
    .filter(({ kind, state }) => kind === 'package' && state === 'in_force')
    .sort(
      (a, b) =>
        Number(hasExpired(a, now)) - Number(hasExpired(b, now)) ||
        compareInstants(b.startsAt, a.startsAt) ||
        compareInstants(b.updatedAt, a.updatedAt) ||
        compareText(a.key, b.key),
    );
  const ended = losers.map((term) => asEnded(term, hasExpired(term, now) ? 'expired' : 'replaced', now));
  return { ...holdings, terms: holdings.terms.map((term) => ended.find(({ id }) => id === term.id) ?? term) };
}
