import { isDeepStrictEqual } from 'node:util';
import { without } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog, Product, ProductKind } from '../../catalog/model.ts';
import type { Cause } from './history.ts';
import { beginningOf, type Holdings, termsAndGrants, termsOf, withChangedBooking, withTerms } from './holdings.ts';
import { type Limit, type LimitChange, limitChanges } from './limits.ts';
import type { Ownership } from './resolve.ts';
import { isHeld, type Pins, type ProductTerm } from './term.ts';

/** A change to what products give. Each company follows it in its own time, as of `at`. */
export interface CatalogChange {
  /** Its place in the order of changes. */
  seq: number;
  at: Instant;
  entityKey: string;
  cause: Cause;
  before: Catalog;
  after: Catalog;
  repins: Repin[];
}

/**
 * What a change does to the holders of a product, beyond giving them the new catalog. It takes no bump of its own.
 * A holder with a pin keeps a copy of what the product gave before the change.
 */
export type Repin = { kind: ProductKind; key: string } & (
  | { action: 'keep'; pin: keyof Pins }
  | { action: 'move'; pin: keyof Pins; companyId?: Uuid }
  | { action: 'spareAddons' }
);

/** Refuses an edit while any company holds the product, or keeps the module or resource by a pin or a grant. */
export interface Objection {
  ifKept: ProductKind | 'module' | 'resource';
  key: string;
  message: string;
}

/** What the ledger needs to know of an edit to the catalog. */
export interface CatalogEdit {
  /** What the history calls the edited entry. */
  key: string;
  repins?: Repin[];
  objections?: Objection[];
}

export function isObjectedTo({ ifKept, key }: Objection, holdings: Holdings): boolean {
  return termsAndGrants(holdings).some((term) => {
    if (!isHeld(term)) return false;
    if (ifKept === 'module') return term.pinnedModuleKeys?.includes(key);
    if (ifKept === 'resource') return term.pinnedRules?.some(({ resourceKey }) => resourceKey === key);
    return term.kind === ifKept && term.key === key;
  });
}

export function pinValueOf(pin: keyof Pins, product: Product | undefined): Pins[keyof Pins] {
  return (pin === 'pinnedRules' ? product?.rules : product?.moduleKeys) ?? null;
}

/** The holdings with the pins that a change leaves them. It expects holdings that are settled up to the change. */
export function repinned(holdings: Holdings, { repins, before, after }: CatalogChange): Holdings {
  return repins.reduce((next, repin) => {
    const [old, current] = [before, after].map((catalog) => catalog[repin.kind].get(repin.key));
    const terms = termsOf(next, repin);
    if (repin.action === 'spareAddons') return sparing(next, terms, current?.allowedAddons);
    const { pin } = repin;
    const pinOf = (term: ProductTerm) => {
      if (repin.action === 'move') return (repin.companyId ?? term.companyId) === term.companyId ? null : term[pin];
      const kept = term[pin] ?? pinValueOf(pin, old);
      return isDeepStrictEqual(kept, pinValueOf(pin, current)) ? null : kept;
    };
    const changed = terms.filter((term) => isHeld(term) && !isDeepStrictEqual(pinOf(term), term[pin]));
    const withNewPins = changed.map((term) => ({ ...term, [pin]: pinOf(term) }));
    return withTerms(next, withNewPins);
  }, holdings);
}

/** A booked move no longer ends the add-ons that its package has come to allow. */
function sparing(holdings: Holdings, terms: ProductTerm[], allowedAddons: string[] | null | undefined): Holdings {
  return terms
    .map((term) => beginningOf(holdings, term))
    .reduce((next, move) => {
      if (!move?.endsAddons) return next;
      const endsAddons = without(move.endsAddons, allowedAddons ?? move.endsAddons);
      return withChangedBooking(next, { ...move, endsAddons });
    }, holdings);
}

export interface ModuleChange {
  modulesGained: string[];
  modulesLost: string[];
}

export interface OwnershipChange extends ModuleChange {
  limitsChanged: LimitChange[];
}

interface Given {
  owned: Ownership;
  limits: readonly Limit[];
}

/** Undefined if the modules and the limits are the same. */
export function ownershipChange(before: Given, after: Given, catalog: Catalog): OwnershipChange | undefined {
  const change = {
    modulesGained: without(after.owned.modules, before.owned.modules),
    modulesLost: without(before.owned.modules, after.owned.modules),
    limitsChanged: limitChanges(before.limits, after.limits, catalog),
  };
  return Object.values(change).some(({ length }) => length > 0) ? change : undefined;
}
