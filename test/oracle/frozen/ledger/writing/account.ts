import { isDeepStrictEqual } from 'node:util';
import type { Catalog } from '../../../../../src/features/catalog/model.ts';
import { erased } from '../../../../../src/platform/errors.ts';
import { without } from '../../../../../src/platform/values/objects.ts';
import { type Instant, isBefore, notBefore } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { nextChange } from '../rules/advance.ts';
import { type CatalogChange, repinned } from '../rules/catalog-change.ts';
import {
  ADOPTION,
  type Cause,
  type Change,
  describe,
  describeRevision,
  type HistoryEntry,
  type News,
  TIME_PASSING,
} from '../rules/history.ts';
import { type Holdings, resetsQuotas, rowsOf, termsAndGrants } from '../rules/holdings.ts';
import { type Limit, type LimitChange, limitChanges, resetQuotas, resolveLimits } from '../rules/limits.ts';
import { type Revision, revise, reviseUnlessRepeat } from '../rules/revise.ts';
import { type Current, resolve, type Snapshot, type State } from '../rules/state.ts';
import type { Term } from '../rules/terms.ts';
import { asFound, corrected } from '../storage/adoption.ts';
import type { Moment } from '../storage/backlog.ts';
import { holdingsOf, type StoredSchedule, type TermRow } from '../storage/stored-holdings.ts';

export interface VersionRow {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  updatedBy: string | null;
  /** Null until the ledger first sees the company. */
  state: State | null;
  limits: readonly Limit[];
  schedule: StoredSchedule | null;
  nextChangeAt: Instant | null;
  recordsSince: Instant | null;
  isErased: boolean;
  /** The last catalog change that it has followed. */
  catalogSeq: number | null;
}

export interface Bump {
  snapshot: Snapshot;
  cause: Cause;
  news: News[];
}

export interface ModuleChange {
  modulesGained: string[];
  modulesLost: string[];
}

export interface OwnershipChange extends ModuleChange {
  limitsChanged: LimitChange[];
}

/**
 * One company's entitlements while its row is locked. This is the version rule: every change goes
 * through a method here, in memory, and `saveAccounts` then writes what has piled up.
 */
export class Account {
  readonly companyId: Uuid;
  readonly now: Instant;
  readonly recordsSince: Instant;
  catalog: Catalog;
  current: Snapshot;
  holdings: Holdings;
  limits: readonly Limit[];
  updatedBy: string | null;
  nextChangeAt: Instant | null;
  catalogSeq: number;
  /** Whether the version row must be written, which takes no bump. */
  isHeadChanged = false;

  readonly bumps: Bump[] = [];
  readonly unsavedSnapshots: Snapshot[] = [];
  readonly unsavedHistory: HistoryEntry[] = [];
  readonly #isErased: boolean;
  readonly #savedRows: readonly Term[];

  /** Opening an account settles it: each start, end and catalog change up to `now` is applied in its order, as one bump each. */
  constructor(row: VersionRow, rows: readonly TermRow[], { now, catalog, backlog }: Moment) {
    const { companyId, entitlementVersion, updatedAt } = row;
    this.catalogSeq = row.catalogSeq ?? 0;
    const unfollowed = backlog.filter(({ seq }) => seq > this.catalogSeq);
    this.companyId = companyId;
    // Even if the clock is set back, a later version never has an earlier time.
    this.now = [row.state && updatedAt, unfollowed.at(-1)?.at].reduce(notBefore, now);
    this.recordsSince = row.recordsSince ?? this.now;
    this.#isErased = row.isErased;
    this.catalog = unfollowed[0]?.before ?? catalog;
    this.holdings = holdingsOf(row.state ? rows : asFound(rows, this.now), row.schedule, this.now);
    this.limits = row.limits;
    this.updatedBy = row.updatedBy;
    this.nextChangeAt = row.nextChangeAt;
    this.#savedRows = row.state ? without(termsAndGrants(this.holdings), row.schedule?.terms ?? []) : [];
    this.current = {
      companyId,
      entitlementVersion,
      updatedAt,
      state: row.state ?? resolve(this.holdings, this.catalog),
    };

    if (!row.state) this.#adopt();
    for (const change of unfollowed) this.follow(change);
    this.catalog = catalog;
    this.#passUntil(this.now);
  }

  get withValidity(): Current {
    const { current, nextChangeAt: validUntil, now } = this;
    return { ...current, validUntil, validForMs: validUntil ? Date.parse(validUntil) - Date.parse(now) : null };
  }

  get unsavedRows(): Term[] {
    return without(rowsOf(this.holdings), this.#savedRows);
  }

  /** Moves to the holdings that an instruction proposes, as one bump. A repeat is none, and gives undefined. */
  amend(proposed: Holdings, cause: Cause): Revision | undefined {
    const revision = reviseUnlessRepeat(this.holdings, proposed, this.now);
    if (revision && this.#isErased) throw erased();
    if (revision) this.#apply(revision, cause, this.now);
    return revision;
  }

  /** Recomputes from the stored rows, which may have been edited by hand. */
  repair(cause: Cause): void {
    if (this.#isErased) throw erased();
    this.#recompute(cause, describe('entitlement_repaired', 'company'));
  }

  /** Jumps to a later version that owns the same. */
  skipTo(entitlementVersion: number, cause: Cause): void {
    const payload = { previousVersion: this.current.entitlementVersion };
    this.current = { ...this.current, entitlementVersion: entitlementVersion - 1 };
    this.#recompute(cause, describe('version_advanced', 'company', { payload }));
  }

  /** Moves to an edited catalog as of the change, with a bump only if that changes what the company owns. */
  follow(change: CatalogChange): OwnershipChange | undefined {
    const { seq, after: catalog, entityKey, cause } = change;
    this.catalog = change.before;
    this.#passUntil(change.at);
    this.catalog = catalog;
    this.catalogSeq = seq;
    this.isHeadChanged = true;
    const held = this.holdings;
    this.holdings = repinned(held, change);
    const state = resolve(this.holdings, catalog);
    const limits = resolveLimits(this.holdings, catalog, this.limits);
    const changeFrom = (modules: string[], earlier: readonly Limit[]) =>
      unlessEmpty({
        modulesGained: without(state.modules, modules),
        modulesLost: without(modules, state.modules),
        limitsChanged: limitChanges(earlier, limits, catalog),
      });
    const payload = changeFrom(this.current.state.modules, this.limits);
    // An edit by hand waits for its repair. Nothing would save the bump of a company that the change does not reach.
    const isReached = () =>
      changeFrom(resolve(held, change.before).modules, resolveLimits(held, change.before, this.limits));
    if (!payload || !isReached()) return undefined;
    // Later only for a company that has just been adopted, or after the clock was set back.
    const at = notBefore(change.at, this.current.updatedAt);
    this.limits = limits;
    this.#publish(state, cause, at, []);
    this.note(describe('catalog_updated', 'mapping', { entityKey, payload: { ...payload } }), cause, at);
    return payload;
  }

  /** Records something in the history without a bump. */
  note(change: Change, cause: Cause, at: Instant = this.now): void {
    const { companyId, entitlementVersion } = this.current;
    const detailed = cause.details ? { ...change, payload: { ...change.payload, ...cause.details } } : change;
    this.unsavedHistory.push({ companyId, entitlementVersion, createdAt: at, change: detailed, cause });
  }

  #passUntil(until: Instant): void {
    while (this.nextChangeAt && !isBefore(until, this.nextChangeAt)) this.#pass(this.nextChangeAt);
  }

  /** A booking that changes no phase is history, but no bump. */
  #pass(at: Instant): void {
    const revision = revise(this.holdings, this.holdings, at);
    const isIdle =
      isSame(this.holdings, revision.holdings) &&
      isDeepStrictEqual(resolve(revision.holdings, this.catalog), this.current.state);
    this.#apply(revision, TIME_PASSING, at, { bumps: !isIdle });
  }

  /** A company that is new to the ledger keeps its version, unless its rows have to be corrected. */
  #adopt(): void {
    const revision = revise(this.holdings, corrected(this.holdings, this.now), this.now);
    if (isSame(this.holdings, revision.holdings)) {
      this.#take(revision, this.now);
      this.unsavedSnapshots.push(this.current);
    } else {
      this.#apply(revision, ADOPTION, this.now);
    }
  }

  #recompute(cause: Cause, summary: Change): void {
    this.#apply(revise(this.holdings, this.holdings, this.now, { mayBeEdited: true }), cause, this.now);
    this.note(summary, cause);
  }

  #apply(revision: Revision, cause: Cause, at: Instant, { bumps = true } = {}): void {
    const news = describeRevision(this.holdings, revision);
    this.#take(revision, at, cause !== TIME_PASSING);
    if (bumps) this.#publish(resolve(this.holdings, this.catalog), cause, at, news);
    for (const { change, author } of news) this.note(change, { ...cause, ...author }, at);
  }

  #take({ holdings, acts }: Revision, at: Instant, mayBeUsed = false): void {
    this.isHeadChanged = true;
    this.holdings = holdings;
    this.nextChangeAt = nextChange(holdings);
    this.limits = resolveLimits(holdings, this.catalog, this.limits);
    for (const { booking, term } of acts) {
      if (term && resetsQuotas(booking)) this.limits = resetQuotas(this.limits, term, this.catalog, { at, mayBeUsed });
    }
  }

  #publish(state: State, cause: Cause, updatedAt: Instant, news: News[]): void {
    const { companyId, entitlementVersion } = this.current;
    this.isHeadChanged = true;
    this.updatedBy = cause.changedBy;
    this.current = { companyId, entitlementVersion: entitlementVersion + 1, updatedAt, state };
    this.unsavedSnapshots.push(this.current);
    this.bumps.push({ snapshot: this.current, cause, news });
  }
}

function isSame(before: Holdings, after: Holdings): boolean {
  return without(after.terms, before.terms).length + without(after.grants, before.grants).length === 0;
}

function unlessEmpty(change: OwnershipChange): OwnershipChange | undefined {
  return change.modulesGained.length + change.modulesLost.length + change.limitsChanged.length > 0 ? change : undefined;
}
