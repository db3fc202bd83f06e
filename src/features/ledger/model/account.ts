import { isDeepStrictEqual } from 'node:util';
import { conflict, erased, invalid } from '../../../platform/errors.ts';
import { LIMITS } from '../../../platform/limits.ts';
import { changedItems, groupBy } from '../../../platform/values/objects.ts';
import { hasPassed, type Instant, notBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import { nextChange } from './advance.ts';
import { type Author, nameOfSlot, resetsQuotas, type Slot } from './booking.ts';
import { type CatalogChange, repinned } from './catalog-change.ts';
import { type Given, isAnyChange, type OwnershipChange, ownershipChange } from './comparison.ts';
import type { Draft } from './draft.ts';
import { type Head, type Moment, nowOf, type Schedule, unfollowedBy, type View } from './head.ts';
import {
  ADOPTION,
  type Cause,
  type Change,
  describe,
  describeRevision,
  type HistoryEntry,
  type RowChange,
  TIME_PASSING,
} from './history.ts';
import type { Holdings } from './holdings.ts';
import { resetQuotas, resolveLimits } from './limits.ts';
import { type Ownership, resolve, type Snapshot } from './resolve.ts';
import { isRepeat, passTime, type Revision, revise } from './revise.ts';
import { type Basis, fallbackSourceOf } from './sources.ts';

/** What an account is opened from. */
export interface Opening {
  head: Head;
  holdings: Holdings;
  /** For a company that is new to the ledger: its holdings with what the ledger would never allow put right. */
  corrected?: Holdings;
  /** The holdings as the history last saw them, if somebody has edited rows by hand since. */
  beforeEdits?: Holdings;
}

export interface Bump {
  snapshot: Snapshot;
  previous: Ownership;
  cause: Cause;
  rowChanges: RowChange[];
}

/** A bump that a caller asked for, which the audit log records. */
export interface Amendment extends Revision {
  before: Holdings;
  entitlementVersion: number;
  rowChanges: RowChange[];
}

/**
 * One company's entitlements, in memory. This is the version rule: every change goes through a method here,
 * and piles up in the lists below until the account is saved.
 */
export class Account {
  readonly companyId: Uuid;
  readonly now: Instant;
  catalog: Catalog;
  head: Head & Snapshot;
  holdings: Holdings;
  /** Whether the amendments are only being tried, and will not be saved. */
  isDryRun = false;

  readonly snapshots: Snapshot[] = [];
  readonly history: HistoryEntry[] = [];
  readonly bumps: Bump[] = [];
  readonly amendments: Amendment[] = [];
  readonly carriedOutIds: Uuid[] = [];
  #beforeEdits: Holdings | undefined;

  /** Opening an account settles it: each start, end and catalog change up to `now` is applied in order, as one bump each. */
  constructor({ head, holdings, corrected, beforeEdits }: Opening, moment: Moment) {
    const unfollowed = unfollowedBy(head, moment);
    this.companyId = head.companyId;
    this.now = nowOf(head, moment);
    this.catalog = unfollowed[0]?.before ?? moment.catalog;
    this.holdings = holdings;
    this.#beforeEdits = beforeEdits;
    const owned = head.owned ?? resolve(basisOf(head, holdings, this.catalog));
    this.head = { ...head, owned, recordsSince: head.recordsSince ?? this.now };

    if (!head.owned) this.#adopt(corrected ?? holdings);
    for (const change of unfollowed) this.follow(change);
    this.catalog = moment.catalog;
    this.#passUntil(this.now);
  }

  get view(): View {
    const {
      companyId,
      entitlementVersion,
      updatedAt,
      owned,
      limits,
      companyStatus,
      nextChangeAt: validUntil,
    } = this.head;
    const { now } = this;
    const validForMs = validUntil ? Date.parse(validUntil) - Date.parse(now) : null;
    return {
      companyId,
      entitlementVersion,
      updatedAt,
      owned,
      validUntil,
      validForMs,
      limits,
      companyStatus,
      now,
      ...this.#basis(),
    };
  }

  /** A dry run gives the version that it started from, which the real call can send as its `expectedVersion`. */
  get schedule(): Schedule {
    const { companyId, holdings, now } = this;
    const entitlementVersion = this.head.entitlementVersion - (this.isDryRun ? this.amendments.length : 0);
    return { companyId, entitlementVersion, holdings, now };
  }

  /** Begins an instruction for one slot. */
  draft(slot: Slot, { caller, changedBy, reason }: Author, expectedVersion?: number | null): Draft {
    const { companyId, catalog, now, head } = this;
    if (expectedVersion && expectedVersion !== head.entitlementVersion) {
      throw conflict(
        'stale_version',
        `expectedVersion is ${expectedVersion}, but the version is now ${head.entitlementVersion}`,
      );
    }
    return { companyId, catalog, now, slot, author: { caller, changedBy, reason }, ...this.holdings };
  }

  /** Moves to the holdings that an instruction proposes, as one bump. A repeat is no bump, and gives undefined. */
  amend(proposed: Holdings, cause: Cause, { isExemptFromLimits = false } = {}): Amendment | undefined {
    const revision = revise(this.holdings, proposed, this.now);
    if (isRepeat(this.holdings, revision)) return undefined;
    if (!isExemptFromLimits) refuseTooManyBookings(this.holdings, revision.holdings);
    return this.#amendBy(revision, cause);
  }

  /** Recomputes from the holdings, which include any edits by hand. It is always a bump. */
  repair(cause: Cause): void {
    this.#amendBy(revise(this.holdings, this.holdings, this.now), cause);
    this.note(describe('entitlement_repaired', 'company'), cause);
  }

  /** Jumps to a later version that owns the same. */
  skipTo(entitlementVersion: number, cause: Cause): void {
    const payload = { previousVersion: this.head.entitlementVersion };
    this.head = { ...this.head, entitlementVersion: entitlementVersion - 1 };
    this.#apply(revise(this.holdings, this.holdings, this.now), cause, this.now, { mayHaveUsage: true });
    this.note(describe('version_advanced', 'company', { payload }), cause);
  }

  /** Closes the account to changes. An erased company has no fallback, so for a company that had the fallback this is a bump. */
  erase(cause: Cause): void {
    const hadFallback = fallbackSourceOf(this.#basis()) !== undefined;
    this.head = { ...this.head, isErased: true };
    if (hadFallback) this.#apply(revise(this.holdings, this.holdings, this.now), cause, this.now);
    this.note(describe('company_erased', 'company'), cause);
  }

  /** Moves to an edited catalog as of the change. It is a bump only if the company then owns something else. */
  follow(change: CatalogChange): OwnershipChange | undefined {
    const { seq, before, after, entityKey, cause } = change;
    this.catalog = before;
    this.#passUntil(change.at);
    const unpinned = this.holdings;
    this.catalog = after;
    this.holdings = repinned(unpinned, change);
    this.#beforeEdits &&= repinned(this.#beforeEdits, change);
    this.head = { ...this.head, catalogSeq: seq };

    const { owned, limits, updatedAt, earliestWriteAt } = this.head;
    const givenBy = (basis: Basis): Given => ({
      modules: resolve(basis).modules,
      limits: resolveLimits(basis, limits),
    });
    const next = givenBy(this.#basis());
    const payload = ownershipChange({ modules: owned.modules, limits }, next, after);
    if (!isAnyChange(payload)) {
      // A held add-on that comes to give a quota ends the fallback's period now, even if the limit stays the same.
      this.head = { ...this.head, limits: next.limits };
      return undefined;
    }
    // An edit by hand waits for its repair, so the catalog change itself must make a difference.
    if (!isAnyChange(ownershipChange(givenBy(this.#basis(unpinned, before)), next, after))) return undefined;
    // The bump is later than the change only for a company that was just adopted, or after the clock was set back.
    const at = [updatedAt, earliestWriteAt].reduce(notBefore, change.at);
    this.head = { ...this.head, limits: next.limits };
    this.#bump(cause, at, []);
    this.note(describe('catalog_updated', 'mapping', { entityKey, payload: { ...payload } }), cause, at);
    return payload;
  }

  /** Records something in the history without a bump. */
  note(change: Change, cause: Cause, at: Instant = this.now): void {
    const { companyId, entitlementVersion } = this.head;
    const detailed = cause.details ? { ...change, payload: { ...change.payload, ...cause.details } } : change;
    this.history.push({ companyId, entitlementVersion, createdAt: at, change: detailed, cause });
  }

  #passUntil(until: Instant): void {
    for (let at = this.head.nextChangeAt; at && hasPassed(at, until); at = this.head.nextChangeAt) {
      const revision = passTime(this.holdings, at);
      // A booking that changes no term goes in the history, but is no bump.
      const isIdle =
        !changesTerms(this.holdings, revision) &&
        isDeepStrictEqual(resolve(this.#basis(revision.holdings)), this.head.owned);
      this.#apply(revision, TIME_PASSING, at, { bumps: !isIdle });
    }
  }

  /** A company that is new to the ledger keeps its version, unless its terms have to be corrected. */
  #adopt(corrected: Holdings): void {
    const revision = revise(this.holdings, corrected, this.now);
    if (changesTerms(this.holdings, revision)) {
      this.#apply(revision, ADOPTION, this.now);
    } else {
      this.#take(revision, this.now);
      this.snapshots.push(this.head);
    }
  }

  #amendBy(revision: Revision, cause: Cause): Amendment {
    if (this.head.isErased) throw erased();
    const before = this.#beforeEdits ?? this.holdings;
    const rowChanges = this.#apply(revision, cause, this.now, { mayHaveUsage: true });
    const amendment = { before, entitlementVersion: this.head.entitlementVersion, rowChanges, ...revision };
    this.amendments.push(amendment);
    return amendment;
  }

  /** `mayHaveUsage` says that usage may already have been recorded at the instant `at`. */
  #apply(revision: Revision, cause: Cause, at: Instant, { bumps = true, mayHaveUsage = false } = {}): RowChange[] {
    const rowChanges = describeRevision(this.#beforeEdits ?? this.holdings, revision);
    this.#take(revision, at, mayHaveUsage);
    if (bumps) this.#bump(cause, at, rowChanges);
    for (const { change, author } of rowChanges) this.note(change, author ? { ...cause, ...author } : cause, at);
    return rowChanges;
  }

  #take({ holdings, acts }: Revision, at: Instant, mayHaveUsage = false): void {
    let limits = resolveLimits(this.#basis(holdings), this.head.limits);
    for (const { booking, term } of acts) {
      this.carriedOutIds.push(booking.id);
      if (term && resetsQuotas(booking)) limits = resetQuotas(limits, term, this.catalog, { at, mayHaveUsage });
    }
    this.holdings = holdings;
    this.#beforeEdits = undefined;
    this.head = { ...this.head, limits, nextChangeAt: nextChange(holdings) };
  }

  #bump(cause: Cause, updatedAt: Instant, rowChanges: RowChange[]): void {
    const entitlementVersion = this.head.entitlementVersion + 1;
    const [previous, owned] = [this.head.owned, resolve(this.#basis())];
    this.head = { ...this.head, entitlementVersion, updatedAt, updatedBy: cause.changedBy, owned };
    this.snapshots.push(this.head);
    this.bumps.push({ snapshot: this.head, previous, cause, rowChanges });
  }

  #basis(holdings = this.holdings, catalog = this.catalog): Basis {
    return basisOf(this.head, holdings, catalog);
  }
}

function basisOf({ isErased, companyCreatedAt }: Head, holdings: Holdings, catalog: Catalog): Basis {
  return { holdings, catalog, isErased, companyCreatedAt };
}

function changesTerms(before: Holdings, { holdings }: Revision): boolean {
  return (
    changedItems(before.terms, holdings.terms).length + changedItems(before.overlays, holdings.overlays).length > 0
  );
}

export function refuseTooManyBookings(before: Holdings, after: Holdings): void {
  for (const [slot, { length }] of groupBy(after.bookings, (booking) => booking.slot)) {
    if (length > LIMITS.bookingsPerSlot && length > before.bookings.filter((booking) => booking.slot === slot).length) {
      const limit = `the limit of ${LIMITS.bookingsPerSlot} bookings`;
      throw invalid(`${nameOfSlot(slot)} already has ${limit}; withdraw some first`);
    }
  }
}
