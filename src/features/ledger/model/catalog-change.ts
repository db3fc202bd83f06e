import { isDeepStrictEqual } from 'node:util';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog, Product, ProductKind } from '../../catalog/model.ts';
import { spareAllowedAddons } from './carry-out.ts';
import type { Cause } from './history.ts';
import { type Holdings, termsAndGrants, termsOf, withTerms } from './holdings.ts';
import { isHeld, type Pins, type ProductTerm } from './term.ts';
import { withDisplacedTerms } from './undo.ts';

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
    if (repin.action === 'spareAddons') return spareAllowedAddons(next, terms, current);
    const { pin } = repin;
    const pinOf = (term: ProductTerm) => {
      if (repin.action === 'move') return (repin.companyId ?? term.companyId) === term.companyId ? null : term[pin];
      const kept = term[pin] ?? pinValueOf(pin, old);
      return isDeepStrictEqual(kept, pinValueOf(pin, current)) ? null : kept;
    };
    const changed = terms.filter((term) => isHeld(term) && !isDeepStrictEqual(pinOf(term), term[pin]));
    const withNewPins = changed.map((term) => ({ ...term, [pin]: pinOf(term) }));
    return withDisplacedTerms(withTerms(next, withNewPins), (term) =>
      term.kind === repin.kind && term.key === repin.key ? { ...term, [pin]: pinOf(term) } : term,
    );
  }, holdings);
}
