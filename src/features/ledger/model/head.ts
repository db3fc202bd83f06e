import { hasPassed, type Instant, notBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import type { CatalogChange } from './catalog-change.ts';
import type { Holdings } from './holdings.ts';
import type { Limit } from './limits.ts';
import type { Current, Ownership } from './resolve.ts';
import type { Basis } from './sources.ts';

/** What the ledger reads from a company's own row, and never writes. */
export interface CompanyFacts {
  companyCreatedAt: Instant;
  companyStatus: string;
}

/** A company's version row. It is what an entitlement read reads, and what a change locks. */
export interface Head extends CompanyFacts {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  updatedBy: string | null;
  /** Null until the ledger first sees the company. */
  owned: Ownership | null;
  limits: readonly Limit[];
  nextChangeAt: Instant | null;
  recordsSince: Instant | null;
  /** Somebody has been told what the company owned before this instant, so no change may be dated earlier. */
  earliestWriteAt: Instant | null;
  isErased: boolean;
  /** The last catalog change that the company has followed. */
  catalogSeq: number;
}

/** The clock and the catalog, as they were when some heads were read. */
export interface Moment {
  now: Instant;
  catalog: Catalog;
  /** The changes that led to the catalog and that some company has yet to follow, oldest first. */
  backlog: CatalogChange[];
}

/** A company's holdings at one version. */
export interface Schedule {
  companyId: Uuid;
  entitlementVersion: number;
  holdings: Holdings;
  now: Instant;
}

/** All that the ledger knows of a company at one version. */
export interface View extends Schedule, Current, Basis, CompanyFacts {
  limits: readonly Limit[];
}

/** Version 1 of a company, whose records begin at `now`. An imported company was created before that. */
export function firstHead(companyId: Uuid, now: Instant, facts: CompanyFacts): Head {
  return {
    ...facts,
    companyId,
    entitlementVersion: 1,
    updatedAt: now,
    updatedBy: null,
    owned: null,
    limits: [],
    nextChangeAt: null,
    recordsSince: now,
    earliestWriteAt: null,
    isErased: false,
    catalogSeq: 0,
  };
}

export function unfollowedBy({ catalogSeq }: Head, { backlog }: Moment): CatalogChange[] {
  return backlog.filter(({ seq }) => seq > catalogSeq);
}

/** A company's time never runs backwards, even if the database's clock does. */
export function nowOf(head: Head, moment: Moment): Instant {
  const lastChangeAt = unfollowedBy(head, moment).at(-1)?.at;
  return [head.owned && head.updatedAt, head.earliestWriteAt, lastChangeAt].reduce(notBefore, moment.now);
}

/** Whether a start or an end has passed that is not applied yet. A company that is new to the ledger is due too. */
export function isDue(head: Head, moment: Moment): boolean {
  return !head.owned || hasPassed(head.nextChangeAt, nowOf(head, moment));
}
