import { without } from '../../../platform/objects.ts';
import { type Instant, isBefore } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import {
  ADOPTION,
  type Cause,
  type Change,
  describe,
  describeTermChanges,
  type HistoryEntry,
  TIME_PASSING,
} from '../rules/history.ts';
import { type Limit, type LimitChange, limitChanges, resolveLimits } from '../rules/limits.ts';
import { resolve, type Snapshot, type State } from '../rules/state.ts';
import { isLive, type Term, withTerms } from '../rules/terms.ts';
import { advance, nextChange } from '../rules/timeline.ts';

export interface VersionRow {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  updatedBy: string | null;
  /** Null until the ledger first sees the company. */
  state: State | null;
  limits: readonly Limit[];
  nextChangeAt: Instant | null;
  recordsSince: Instant | null;
}

export interface Bump {
  snapshot: Snapshot;
  cause: Cause;
  changedTerms: Term[];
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
  terms: readonly Term[];
  limits: readonly Limit[];
  updatedBy: string | null;
  nextChangeAt: Instant | null;

  readonly bumps: Bump[] = [];
  readonly unsavedSnapshots: Snapshot[] = [];
  readonly unsavedHistory: HistoryEntry[] = [];
  readonly #savedTerms: readonly Term[];

  /** Opening an account settles it: every start and end up to `now` is applied, each as one bump. */
  constructor(row: VersionRow, terms: readonly Term[], catalog: Catalog, now: Instant) {
    const { companyId, entitlementVersion, updatedAt } = row;
    this.companyId = companyId;
    // Even if the clock is set back, a later version never has an earlier time.
    this.now = row.state && isBefore(now, updatedAt) ? updatedAt : now;
    this.recordsSince = row.recordsSince ?? this.now;
    this.catalog = catalog;
    this.terms = terms;
    this.limits = row.limits;
    this.updatedBy = row.updatedBy;
    this.nextChangeAt = row.nextChangeAt;
    this.#savedTerms = terms;
    this.current = { companyId, entitlementVersion, updatedAt, state: row.state ?? resolve([], catalog) };

    if (!row.state) this.#adopt();
    while (this.nextChangeAt && !isBefore(this.now, this.nextChangeAt)) {
      this.#bump(this.terms, TIME_PASSING, this.nextChangeAt);
    }
  }

  get unsavedTerms(): Term[] {
    return without(this.terms, this.#savedTerms);
  }

  /** Stores new or changed terms as one bump. */
  amend(changed: readonly Term[], cause: Cause): void {
    const stamped = changed.map((term) => ({ ...term, updatedAt: this.now }));
    this.#bump(withTerms(this.terms, stamped), cause, this.now);
  }

  /** Recomputes from the stored rows, which may have been edited by hand. */
  repair(cause: Cause): void {
    this.#bump(this.terms, cause, this.now, describe('entitlement_repaired', 'company'));
  }

  /** Jumps to a later version that owns the same. */
  skipTo(entitlementVersion: number, cause: Cause): void {
    const payload = { previousVersion: this.current.entitlementVersion };
    this.current = { ...this.current, entitlementVersion: entitlementVersion - 1 };
    this.#bump(this.terms, cause, this.now, describe('version_advanced', 'company', { payload }));
  }

  /** Moves to an edited catalog, with a bump only if that changes what the company owns. */
  follow(catalog: Catalog, entityKey: string, cause: Cause, repin: (term: Term) => Term): OwnershipChange | undefined {
    this.catalog = catalog;
    this.terms = this.terms.map(repin);
    const before = this.current.state.modules;
    const after = resolve(this.terms, catalog).modules;
    const payload = {
      modulesGained: without(after, before),
      modulesLost: without(before, after),
      limitsChanged: limitChanges(this.limits, resolveLimits(this.terms, catalog, this.limits), catalog),
    };
    if (payload.modulesGained.length + payload.modulesLost.length + payload.limitsChanged.length === 0)
      return undefined;
    this.#bump(this.terms, cause, this.now, describe('catalog_updated', 'mapping', { entityKey, payload }));
    return payload;
  }

  /** Records something in the history without a bump. */
  note(change: Change, cause: Cause, at: Instant = this.now): void {
    const { companyId, entitlementVersion } = this.current;
    this.unsavedHistory.push({ companyId, entitlementVersion, createdAt: at, change, cause });
  }

  #bump(proposed: readonly Term[], cause: Cause, at: Instant, summary?: Change): void {
    const before = this.terms;
    const terms = advance(proposed, at).map((term) => (before.includes(term) ? term : { ...term, updatedAt: at }));
    this.updatedBy = cause.changedBy;
    this.#publish(terms, this.current.entitlementVersion + 1, at);
    this.bumps.push({ snapshot: this.current, cause, changedTerms: without(terms, before) });
    for (const change of describeTermChanges(before, terms)) this.note(change, cause, at);
    if (summary) this.note(summary, cause, at);
  }

  /** A company that is new to the ledger keeps its version, unless its rows have to be corrected. */
  #adopt(): void {
    const asFound = this.terms.map((term) => {
      const began = term.startsAt ?? term.createdAt;
      const wasInForce = isLive(term) && !isBefore(this.now, began);
      return wasInForce ? { ...term, inForceSince: began } : term;
    });
    const settled = advance(asFound, this.now);
    if (settled.every((term, index) => term.status === asFound[index]?.status)) {
      this.#publish(settled, this.current.entitlementVersion, this.current.updatedAt);
    } else {
      this.terms = asFound;
      this.#bump(asFound, ADOPTION, this.now);
    }
  }

  #publish(terms: readonly Term[], entitlementVersion: number, updatedAt: Instant): void {
    this.terms = terms;
    this.limits = resolveLimits(terms, this.catalog, this.limits);
    this.nextChangeAt = nextChange(terms);
    this.current = { companyId: this.companyId, entitlementVersion, updatedAt, state: resolve(terms, this.catalog) };
    this.unsavedSnapshots.push(this.current);
  }
}
