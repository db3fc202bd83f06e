import { compareText, sortedSet } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog } from '../../catalog/model.ts';
import { type Holdings, termsAndGrants } from './holdings.ts';
import { type ProductTerm, productOf, statusOf, type Term, type TermStatus } from './term.ts';

export interface OwnedProduct {
  key: string;
  status: TermStatus;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** What a company owns. It is stored beside the version as JSON, so its shape is a stored format. */
export interface Ownership {
  base: OwnedProduct | null;
  addons: OwnedProduct[];
  modules: string[];
}

/** One version of what a company owns. */
export interface Snapshot {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  owned: Ownership;
}

/** The version that is current, and how long time alone will leave it so. Null is for ever. */
export interface Current extends Snapshot {
  validUntil: Instant | null;
  validForMs: number | null;
}

/** What a company owns at some instant. A projection into the future has no version. */
export interface Entitlements
  extends Omit<Snapshot, 'entitlementVersion'>,
    Partial<Pick<Current, 'validUntil' | 'validForMs'>> {
  /** The instant that was asked for, unless it is now. */
  at?: Instant;
  entitlementVersion: number | null;
}

/** The one definition of what holdings give. It expects them settled. */
export function resolve(holdings: Holdings, catalog: Catalog): Ownership {
  const inForce = holdings.terms.filter((term) => term.inForceSince).sort((a, b) => compareText(a.key, b.key));
  const mapped = termsAndGrants(holdings).flatMap((term) => (term.inForceSince ? moduleKeysOf(term, catalog) : []));
  return {
    base: inForce.filter((term) => term.kind === 'package').map(toOwned)[0] ?? null,
    addons: inForce.filter((term) => term.kind === 'addon').map(toOwned),
    modules: sortedSet(mapped.filter((key) => catalog.module.get(key)?.isActive)),
  };
}

export function moduleKeysOf(term: Term, catalog: Catalog): readonly string[] {
  return term.pinnedModuleKeys ?? productOf(term, catalog)?.moduleKeys ?? [];
}

function toOwned(term: ProductTerm): OwnedProduct {
  return { key: term.key, status: statusOf(term), startsAt: term.startsAt, endsAt: term.endsAt };
}
