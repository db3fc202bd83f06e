import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import { conflict, found, invalid } from '../../platform/errors.ts';
import { without } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Product, ProductKind } from '../catalog/model.ts';
import { selectCompanies } from '../companies/store.ts';
import { beginningOf, rebook, withTerms } from '../ledger/rules/holdings.ts';
import { isHeld, type Pins, type ProductTerm, termsOf, UNPINNED } from '../ledger/rules/terms.ts';
import { type Edit, entryToEdit, type Repin } from './edit.ts';
import { type Companies, HAS_FURTHER_TERMS, holdersOf } from './holders.ts';
import type { ApplyTo } from './model.ts';

// A holder with a pin keeps a copy of what the product gave when it was left behind.

type Holding = Pick<Product, 'kind' | 'id' | 'key'>;

/** What becomes of holders when a product goes from giving `old` to giving `current`. */
export function repinFor<Pin extends keyof Pins>(
  product: Holding,
  pin: Pin,
  old: Pins[Pin],
  current: Pins[Pin],
  applyTo: ApplyTo | null | undefined,
): Repin | undefined {
  // Sending back an unchanged list moves nobody, unless it says so.
  if (isDeepStrictEqual(old, current) && applyTo !== 'all') return undefined;
  return repin(product, holdersOf(product), (term) => {
    const kept = applyTo === 'new_assignments' ? (term[pin] ?? old) : null;
    const next = kept && isDeepStrictEqual(kept, current) ? null : kept;
    return next === term[pin] ? term : { ...term, [pin]: next };
  });
}

/** A booked move no longer ends the add-ons that its package has come to allow. */
export function spareAllowedAddons(product: Holding, allowedAddons: string[] | null): Repin {
  return {
    companies: sql`${holdersOf(product)} and (in_force_since is null or ${HAS_FURTHER_TERMS})`,
    apply: (holdings) =>
      termsOf(holdings.terms, product)
        .map((term) => beginningOf(holdings, term))
        .reduce((next, move) => {
          if (!move?.endsAddons) return next;
          return rebook(next, { ...move, endsAddons: without(move.endsAddons, allowedAddons ?? move.endsAddons) });
        }, holdings),
  };
}

/** Refuses the edit at the first holder. Rows alone cannot tell, since time may have ended a term unseen. */
export function refuseHolders(product: Holding, message: string): Repin {
  return repin(product, holdersOf(product), () => {
    throw conflict(message);
  });
}

/** Moves one holder, or all, to what the product gives today. */
export function migrateHolders(kind: ProductKind, id: Uuid, companyId?: Uuid | null): Edit {
  // A blank form field or an unset variable must not turn "one" into "all".
  if (companyId === null) throw invalid('companyId cannot be null');
  return async (tx, catalog) => {
    const product = entryToEdit(catalog[kind], kind, id);
    if (companyId) found((await selectCompanies(tx, { ids: [companyId] }))[0], 'company');
    const pinned = sql`${holdersOf(product)} and (pinned_module_keys is not null or pinned_rules is not null or ${HAS_FURTHER_TERMS})`;
    const companies = companyId ? sql`${pinned} and company_id = ${companyId}` : pinned;
    return { id, key: product.key, repins: [repin(product, companies, (term) => ({ ...term, ...UNPINNED }))] };
  };
}

function repin(product: Holding, companies: Companies, change: (term: ProductTerm) => ProductTerm): Repin {
  return {
    companies,
    apply(holdings) {
      const held = termsOf(holdings.terms, product).filter(isHeld);
      return withTerms(holdings, ...without(held.map(change), held));
    },
  };
}
