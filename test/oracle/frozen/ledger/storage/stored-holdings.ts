import { compareText, keysOf, without } from '../../../../../src/platform/values/objects.ts';
import { compareInstants, EARLIEST, type Instant } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { type Begin, type Booking, begins, type Holdings, type Slot, shownTerms, slotOf } from '../rules/holdings.ts';
import { phasesOf } from '../rules/schedule.ts';
import {
  type Details,
  defaultDetails,
  type GrantTerm,
  hasStarted,
  isHeld,
  isLive,
  type ProductTerm,
} from '../rules/terms.ts';

// A company's rows are the truth about the terms that they show, whoever wrote them: this release,
// the one before, or a hand. Only what rows cannot say is kept beside the version.

/** `endsAt` is the row's when this was written. If the row now has another, it wins. */
type StoredDetails = Partial<Details> & { termId?: Uuid; endsAt?: Instant | null; hasEnded?: true };

export interface ProductRow extends Omit<ProductTerm, keyof Details | 'rowId'> {
  details: StoredDetails | null;
  /** How the first release kept a move's `endsAddons`. */
  dropsAddonKeys: string[] | null;
}

export type TermRow = ProductRow | GrantTerm;

export interface StoredSchedule {
  /** The database refuses a bump that leaves this behind. */
  version: number;
  bookings: readonly Booking[];
  /** The terms that no row shows. */
  terms?: ProductTerm[];
  /** Never read back. The database refuses any that overlap. */
  phases: { slot: Slot; startsAt: Instant | null; endsAt: Instant | null }[];
}

/** The terms that the rows show come first, in their order. */
export function holdingsOf(rows: readonly TermRow[], schedule: StoredSchedule | null, now: Instant): Holdings {
  const productRows = rows.filter((row) => row.kind !== 'grant');
  const further = schedule?.terms?.filter(({ rowId }) => productRows.some(({ id }) => id === rowId)) ?? [];
  const terms = [...productRows.map(termOf), ...further];
  const waiting = terms.filter(
    (term) => isLive(term) && !term.isCovered && !(term.inForceSince && hasStarted(term, now)),
  );
  const bookings = waiting.length > 0 || schedule ? bookingsOf(waiting, schedule?.bookings ?? [], productRows) : [];
  return { terms, bookings, grants: rows.filter((row) => row.kind === 'grant') };
}

function termOf(row: ProductRow): ProductTerm {
  const { status, endsAt, inForceSince } = row;
  const details = detailsIn(row);
  const ends = details.endsAt === endsAt ? details : {};
  const isTrial = status === 'trial' || (status !== 'active' && details.isTrial === true);
  return {
    id: details.termId ?? row.id,
    rowId: row.id,
    companyId: row.companyId,
    kind: row.kind,
    key: row.key,
    status,
    startsAt: row.startsAt,
    endsAt,
    inForceSince,
    quantity: row.quantity,
    source: row.source,
    externalReference: row.externalReference,
    pinnedModuleKeys: row.pinnedModuleKeys,
    pinnedRules: row.pinnedRules,
    createdAt: row.createdAt,
    updatedAt: row.updatedAt,
    paidUntil: ends.paidUntil === undefined ? endsAt : ends.paidUntil,
    expiresAt: ends.expiresAt === undefined ? endsAt : ends.expiresAt,
    billingDay: ends.billingDay ?? null,
    price: details.price ?? null,
    isTrial,
    activeFrom: (isTrial && details.activeFrom) || null,
    hadTrial: details.hadTrial ?? (isTrial && inForceSince !== null),
    isCovered: details.isCovered === true && isLive(row) && !inForceSince,
    expiresPaused: details.expiresPaused === true && status === 'paused',
    phaseSince: details.phaseSince ?? null,
    renewedFrom: details.renewedFrom ?? null,
  };
}

/** An ended row that someone else has switched on again is a new sale, which inherits nothing. */
function detailsIn(row: ProductRow): StoredDetails {
  const details = row.details ?? {};
  return details.hasEnded && isHeld(row) ? { termId: details.termId, hadTrial: details.hadTrial } : details;
}

/** Each waiting term begins at its row's start, by its stored booking if it has one. */
function bookingsOf(waiting: ProductTerm[], stored: readonly Booking[], rows: ProductRow[]): Booking[] {
  const kept = stored.flatMap((booking): Booking[] => {
    if (booking.action !== 'begin') return [booking];
    return waiting
      .filter((term) => begins(booking, term))
      .map(({ startsAt }) => ({ ...booking, at: startsAt ?? EARLIEST }));
  });
  // Of two that start together, the one written last wins.
  const found = waiting
    .filter((term) => !stored.some((booking) => begins(booking, term)))
    .sort((a, b) => compareInstants(a.updatedAt, b.updatedAt) || compareText(b.key, a.key))
    .map((term, index, all): Begin => {
      const isOutbid = all
        .slice(index + 1)
        .some((other) => other.kind === 'package' && other.startsAt === term.startsAt);
      const drops = isOutbid ? undefined : rows.find(({ id }) => id === term.rowId)?.dropsAddonKeys;
      return {
        id: term.id,
        slot: slotOf(term),
        at: term.startsAt ?? EARLIEST,
        author: null,
        action: 'begin',
        operation: 'upsert',
        termId: term.id,
        ...(drops && { endsAddons: drops }),
      };
    });
  return [...kept, ...found].sort((a, b) => compareInstants(a.at, b.at));
}

export function detailsOf(term: ProductTerm): StoredDetails | null {
  const defaults = defaultDetails(term.endsAt);
  const differing = keysOf(defaults).filter((field) => term[field] !== defaults[field]);
  if (differing.length === 0 && term.id === term.rowId) return null;
  const details = Object.fromEntries(differing.map((field) => [field, term[field]]));
  return { ...details, termId: term.id, endsAt: term.endsAt, ...(!isHeld(term) && { hasEnded: true }) };
}

/** Null if the rows' columns say everything, in which case the release before can still write the company. */
export function scheduleOf(holdings: Holdings, version: number, now: Instant): StoredSchedule | null {
  const { terms, bookings, grants } = holdings;
  const further = without(terms, shownTerms(holdings));
  const isPlain =
    bookings.length + further.length === 0 &&
    !terms.some((term) => isHeld(term) && (term.isCovered || term.activeFrom || term.expiresPaused)) &&
    !grants.some((grant) => isHeld(grant) && grant.pinnedRules?.some(({ oneTime }) => oneTime));
  if (isPlain) return null;
  const phases = phasesOf(holdings, now).map(({ term, startsAt, endsAt }) => ({
    slot: slotOf(term),
    startsAt,
    endsAt,
  }));
  return { version, bookings, terms: further.length > 0 ? further : undefined, phases };
}
