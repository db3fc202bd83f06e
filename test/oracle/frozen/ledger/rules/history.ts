import type { Metadata } from '../../../../../src/platform/input/fields.ts';
import { compareText, without } from '../../../../../src/platform/values/objects.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { type Author, type Holdings, resetsQuotas, rowsOf } from './holdings.ts';
import type { Revision } from './revise.ts';
import { type Listing, listingOf } from './schedule.ts';
import type { Term } from './terms.ts';

/** Who made a change, and why. */
export interface Cause extends Author {
  source: string | null;
  /** What the payload of each of its entries says of it. */
  details?: Metadata;
  /** For the log only. */
  requestId?: string;
  /** Whether it sends no mail. */
  isQuiet?: boolean;
}

export const TIME_PASSING: Cause = { caller: 'system', changedBy: 'system', source: 'system', reason: null };
export const ADOPTION: Cause = { ...TIME_PASSING, source: 'migration', isQuiet: true };

/** What changed. */
export interface Change {
  changeType: string;
  entityType: string;
  entityKey: string | null;
  previousStatus: string | null;
  newStatus: string | null;
  payload: Metadata;
}

export interface HistoryEntry {
  companyId: Uuid;
  entitlementVersion: number;
  createdAt: Instant;
  change: Change;
  cause: Cause;
}

const PREFIX = { package: 'basic', addon: 'addon', grant: 'grant' };
const VERBS = ['deactivated', 'updated', 'activated'] as const;

/** What a revision did to one product or grant. */
export interface News {
  term: Term;
  previous: Term | undefined;
  /** False if only its bookings, or terms that the row does not show, changed. */
  isRowChanged: boolean;
  change: Change;
  /** Who booked what was carried out. */
  author: Author | null;
}

/** One item for each row whose terms or bookings differ. What went out of force comes before what came in. */
export function describeRevision(before: Holdings, { holdings, acts, booked, withdrawn }: Revision): News[] {
  const due = acts
    .filter(({ booking }) => before.bookings.includes(booking))
    .map((act) => ({ booking: act.booking, ...listingOf(act, holdings) }));
  const previousRows = new Map(rowsOf(before).map((term) => [rowIdOf(term), term]));
  const altered = without(holdings.terms, before.terms).filter(({ id }) => before.terms.some((old) => old.id === id));

  const news = rowsOf(holdings).flatMap((term) => {
    const isOwn = ({ kind, key }: Listing) => kind === term.kind && key === term.key;
    const previous = previousRows.get(rowIdOf(term));
    const otherTerms = altered.filter((other) => other !== term && other.rowId === rowIdOf(term)).map(detailsOf);
    const carriedOut = due
      .filter(isOwn)
      .map(({ booking, ...listing }) => ({ ...listing, bookedBy: booking.author?.changedBy ?? null }));
    const lists = Object.entries({
      booked: booked.filter(isOwn),
      withdrawn: withdrawn.filter(isOwn),
      carriedOut,
      otherTerms,
    }).filter(([, list]) => list.length > 0);
    const reset = acts.some((act) => act.term?.rowId === rowIdOf(term) && resetsQuotas(act.booking)) && {
      resetQuotas: true,
    };
    if (previous === term && lists.length === 0 && !reset) return [];

    const verb = verbFor(previous, term);
    const change = {
      changeType: `${PREFIX[term.kind]}_${verb}`,
      entityType: term.kind,
      entityKey: term.key,
      previousStatus: previous?.status ?? null,
      newStatus: term.status,
      payload: { ...detailsOf(term), ...Object.fromEntries(lists), ...reset },
    };
    // A start that an upsert scheduled is time's doing, as callers have always seen it.
    const booking = due.findLast(isOwn)?.booking;
    const author = booking && !(booking.action === 'begin' && booking.operation === 'upsert') ? booking.author : null;
    return { term, previous, isRowChanged: previous !== term, change, author, verb };
  });
  return news.sort((a, b) => VERBS.indexOf(a.verb) - VERBS.indexOf(b.verb) || compareText(a.term.key, b.term.key));
}

/** A change that is not about one term. */
export function describe(changeType: string, entityType: string, details: Partial<Change> = {}): Change {
  return { changeType, entityType, entityKey: null, previousStatus: null, newStatus: null, payload: {}, ...details };
}

export function rowIdOf(term: Term): Uuid {
  return term.kind === 'grant' ? term.id : term.rowId;
}

function detailsOf(term: Term): Metadata {
  const { startsAt, endsAt } = term;
  if (term.kind === 'grant') return { startsAt, endsAt, moduleKeys: term.pinnedModuleKeys, rules: term.pinnedRules };
  const { paidUntil, quantity, externalReference } = term;
  return { startsAt, endsAt, paidUntil, quantity, externalReference };
}

function verbFor(previous: Term | undefined, term: Term): (typeof VERBS)[number] {
  const wasInForce = Boolean(previous?.inForceSince);
  if (wasInForce === Boolean(term.inForceSince)) return 'updated';
  return wasInForce ? 'deactivated' : 'activated';
}
