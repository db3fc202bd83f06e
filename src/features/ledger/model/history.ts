import type { Context } from '../../../platform/context.ts';
import type { Metadata } from '../../../platform/input/fields.ts';
import { changedItems, compareText, hasId } from '../../../platform/values/objects.ts';
import { compareInstants, type Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Author, resetsQuotas } from './booking.ts';
import { type Holdings, shownTerms } from './holdings.ts';
import type { Revision } from './revise.ts';
import { type ListedBooking, listed } from './schedule.ts';
import { isPurchase, statusOf, type TermOrBlock } from './term.ts';

/** Who made a change, and why. */
export interface Cause extends Author {
  source: string | null;
  /** Added to the payload of each history entry of the change. */
  details?: Metadata;
  /** For the log only. */
  requestId?: string;
  /** Whether the change sends no mail. */
  isQuiet?: boolean;
}

/** On whose behalf a change is made. */
export type Actor = Pick<Context, 'caller' | 'changedBy' | 'requestId' | 'isQuiet'>;

export function causeOf(
  { caller, changedBy, requestId, isQuiet }: Actor,
  { reason = null, source = null, details }: Partial<Pick<Cause, 'reason' | 'source' | 'details'>> = {},
): Cause {
  return { caller: caller.name, changedBy, source, reason, details, requestId, isQuiet };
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

const PREFIX = { package: 'basic', addon: 'addon', grant: 'grant', block: 'block' };
const VERBS = ['deactivated', 'updated', 'activated'] as const;

/** What a revision did to one product, grant or block. */
export interface RowChange {
  /** The term that the row shows. */
  term: TermOrBlock;
  previous: TermOrBlock | undefined;
  /** False if only the row's bookings changed, or terms that it does not show. */
  isShownAnew: boolean;
  change: Change;
  /** Who booked what was carried out. */
  author: Author | null;
}

/** One item for each row whose terms or bookings differ. What went out of force comes before what came in. */
export function describeRevision(before: Holdings, { holdings, acts, booked, withdrawn }: Revision): RowChange[] {
  const due = acts
    .filter(({ booking }) => hasId(before.bookings, booking.id))
    .map((act) => ({ booking: act.booking, ...listed(act, holdings) }));
  const [oldRows, rows] = [rowsOf(before), rowsOf(holdings)];
  const oldRowOf = new Map(oldRows.map((term) => [rowIdOf(term), term]));
  const oldRowShowing = new Map(oldRows.map((term) => [term.id, term]));
  const changedRows = changedItems(oldRows, rows);
  const unshown = changedItems(before.terms, holdings.terms)
    .filter(({ id }) => hasId(before.terms, id) && !hasId(rows, id))
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));

  const changes = rows.flatMap((term) => {
    const rowId = rowIdOf(term);
    const isOwn = ({ kind, key }: ListedBooking) => kind === term.kind && key === term.key;
    const lists = Object.entries({
      booked: booked.filter(isOwn).map(inBrief),
      withdrawn: withdrawn.filter(isOwn).map(inBrief),
      carriedOut: due
        .filter(isOwn)
        .map((booking) => ({ ...inBrief(booking), bookedBy: booking.author?.changedBy ?? null })),
      otherTerms: unshown.filter((other) => other.rowId === rowId).map(detailsOf),
    }).filter(([, list]) => list.length > 0);
    const isReset = acts.some((act) => act.term?.rowId === rowId && resetsQuotas(act.booking));
    const isShownAnew = hasId(changedRows, term.id);
    // A term that the row does not show may go straight to the archive, such as a lapsed term that is moved here.
    const hasArchived = holdings.archived.some((old) => old.rowId === rowId && hasId(before.terms, old.id));
    if (!isShownAnew && lists.length === 0 && !isReset && !hasArchived) return [];

    // The term of a holder who was moved to another package has left its row.
    const previous = oldRowShowing.get(term.id) ?? oldRowOf.get(rowId);
    const verb = verbFor(previous, term);
    const change = {
      changeType: `${PREFIX[term.kind]}_${verb}`,
      entityType: term.kind,
      entityKey: term.key,
      previousStatus: previous ? shownStatusOf(previous) : null,
      newStatus: shownStatusOf(term),
      payload: { ...detailsOf(term), ...Object.fromEntries(lists), ...(isReset && { resetQuotas: true }) },
    };
    // A start that an upsert scheduled is recorded as time's doing.
    const booking = due.findLast(isOwn)?.booking;
    const author = booking && !(booking.action === 'begin' && booking.operation === 'upsert') ? booking.author : null;
    return { term, previous, isShownAnew, change, author, verb };
  });
  return changes.sort((a, b) => VERBS.indexOf(a.verb) - VERBS.indexOf(b.verb) || compareText(a.term.key, b.term.key));
}

/** A change that is not about one term. */
export function describe(changeType: string, entityType: string, details: Partial<Change> = {}): Change {
  return { changeType, entityType, entityKey: null, previousStatus: null, newStatus: null, payload: {}, ...details };
}

export function rowIdOf(item: TermOrBlock): Uuid {
  return isPurchase(item) ? item.rowId : item.id;
}

function rowsOf(holdings: Holdings): TermOrBlock[] {
  return [...shownTerms(holdings), ...holdings.overlays];
}

function shownStatusOf(item: TermOrBlock): string {
  return isPurchase(item) ? statusOf(item) : item.status;
}

/** Without the author's reason, which is free text that an erasure would have to find. */
function inBrief({ id, operation, at, kind, key }: ListedBooking): Metadata {
  return { id, operation, at, kind, key };
}

export function detailsOf(item: TermOrBlock): Metadata {
  const { startsAt, endsAt } = item;
  if (item.kind === 'block') return { startsAt, endsAt, moduleKeys: item.moduleKeys };
  if (item.kind === 'grant') {
    const { pinnedModuleKeys: moduleKeys, pinnedRules: rules, requiresPackage } = item;
    return { startsAt, endsAt, moduleKeys, rules, ...(requiresPackage && { requiresPackage }) };
  }
  const { paidUntil, quantity, externalReference } = item;
  return { startsAt, endsAt, paidUntil, quantity, externalReference };
}

function verbFor(previous: TermOrBlock | undefined, term: TermOrBlock): (typeof VERBS)[number] {
  const wasInForce = Boolean(previous?.inForceSince);
  if (wasInForce === Boolean(term.inForceSince)) return 'updated';
  return wasInForce ? 'deactivated' : 'activated';
}
