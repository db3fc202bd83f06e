import { isDeepStrictEqual } from 'node:util';
import { found, invalid } from '../../platform/errors.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Product, ProductKind } from '../catalog/model.ts';
import { selectCompanies } from '../companies/store.ts';
import { pinValueOf, type Repin } from '../ledger/model/catalog-change.ts';
import { type Pins, UNPINNED } from '../ledger/model/term.ts';
import { type Edit, entryToEdit } from './edit.ts';
import type { ApplyTo } from './model.ts';

/** What becomes of holders when a product is made to give `sent`. */
export function repinFor<Pin extends keyof Pins>(
  product: Product,
  pin: Pin,
  sent: Pins[Pin],
  applyTo: ApplyTo | null | undefined,
): Repin | undefined {
  // Sending back an unchanged list moves nobody, unless it says so.
  if (isDeepStrictEqual(pinValueOf(pin, product), sent) && applyTo !== 'all') return undefined;
  return { kind: product.kind, key: product.key, pin, action: applyTo === 'new_assignments' ? 'keep' : 'move' };
}

/** Moves one holder, or all, to what the product gives today. */
export function migrateHolders(kind: ProductKind, id: Uuid, companyId?: Uuid | null): Edit {
  // A blank form field or an unset variable must not turn "one" into "all".
  if (companyId === null) throw invalid('companyId cannot be null');
  return async (tx, catalog) => {
    const { key } = entryToEdit(catalog[kind], kind, id);
    if (companyId) found((await selectCompanies(tx, { ids: [companyId] }))[0], 'company');
    return { id, key, repins: keysOf(UNPINNED).map((pin) => ({ kind, key, pin, action: 'move', companyId })) };
  };
}
