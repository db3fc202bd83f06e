import type { Catalog } from '../../../../../src/features/catalog/model.ts';
import { compareText, sortedSet } from '../../../../../src/platform/values/objects.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { type Holdings, termsAndGrants } from './holdings.ts';
import { type ProductTerm, productOf, type Term, type TermStatus } from './terms.ts';

export interface OwnedProduct {
  key: string;
  status: TermStatus;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** What a company owns. It is stored beside the version as JSON, so its shape is a stored format. */
export interface State {
  base: OwnedProduct | null;
  addons: OwnedProduct[];
  modules: string[];
}

/** One version of what a company owns. */
export interface Snapshot {
  companyId: Uuid;
  entitlementVersion: number;
  updatedAt: Instant;
  state: State;
}

/** The version that is current, and how long time alone will leave it so. Null is for ever. */
export interface Current extends Snapshot {
  validUntil: Instant | null;
  validForMs: number | null;
}

/** The one definition of what holdings give. It expects them settled. */
export function resolve(holdings: Holdings, catalog: Catalog): State {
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

function toOwned({ key, status, startsAt, endsAt }: ProductTerm): OwnedProduct {
  return { key, status, startsAt, endsAt };
}
