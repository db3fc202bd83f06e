import { isDeepStrictEqual } from 'node:util';
import type { Catalog, Product, ProductKind } from '../../../../../src/features/catalog/model.ts';
import { without } from '../../../../../src/platform/values/objects.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import type { Cause } from './history.ts';
import { beginningOf, type Holdings, rebook, withTerms } from './holdings.ts';
import { isHeld, type Pins, type ProductTerm, termsOf } from './terms.ts';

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
 * A holder with a pin keeps a copy of what the product gave when it was left behind.
 */
export type Repin = { kind: ProductKind; key: string } & (
  | { action: 'keep'; pin: keyof Pins }
  | { action: 'move'; pin: keyof Pins; companyId?: Uuid }
  | { action: 'spareAddons' }
);

export function pinValueOf(pin: keyof Pins, product: Product | undefined): Pins[keyof Pins] {
  return (pin === 'pinnedRules' ? product?.rules : product?.moduleKeys) ?? null;
}

/** Expects the holdings settled up to the change. What it does not change, it returns as it is. */
export function repinned(holdings: Holdings, { repins, before, after }: CatalogChange): Holdings {
  return repins.reduce((next, repin) => {
    const [old, current] = [before, after].map((catalog) => catalog[repin.kind].get(repin.key));
    const terms = termsOf(next.terms, repin);
    if (repin.action === 'spareAddons') return sparing(next, terms, current?.allowedAddons);
    const { pin } = repin;
    const pinOf = (term: ProductTerm) => {
      if (repin.action === 'move') return (repin.companyId ?? term.companyId) === term.companyId ? null : term[pin];
      const kept = term[pin] ?? pinValueOf(pin, old);
      return isDeepStrictEqual(kept, pinValueOf(pin, current)) ? null : kept;
    };
    const changed = terms.filter((term) => isHeld(term) && pinOf(term) !== term[pin]);
    return withTerms(next, ...changed.map((term) => ({ ...term, [pin]: pinOf(term) })));
  }, holdings);
}

/** A booked move no longer ends the add-ons that its package has come to allow. */
function sparing(holdings: Holdings, terms: ProductTerm[], allowedAddons: string[] | null | undefined): Holdings {
  return terms
    .map((term) => beginningOf(holdings, term))
    .reduce((next, move) => {
      if (!move?.endsAddons) return next;
      return rebook(next, { ...move, endsAddons: without(move.endsAddons, allowedAddons ?? move.endsAddons) });
    }, holdings);
}
