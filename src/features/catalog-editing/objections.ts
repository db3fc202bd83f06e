import type { TxContext } from '../../platform/context.ts';
import { conflict } from '../../platform/errors.ts';
import type { Product } from '../catalog/model.ts';
import type { CatalogChange } from '../ledger/rules/catalog-change.ts';
import { type Holdings, termsAndGrants } from '../ledger/rules/holdings.ts';
import { isHeld, type Pins, termsOf } from '../ledger/rules/terms.ts';
import { batchesOf, type Companies, holdersOf, keepersOfModule, keepersOfResource } from '../ledger/storage/holders.ts';
import { addMissingVersions, peekAtAccounts } from '../ledger/writing/open-accounts.ts';

/** Refuses an edit at the first company that objects. Rows alone cannot tell, since time or the backlog may be ahead of them. */
export interface Objection {
  candidates(backlog: readonly CatalogChange[]): Companies;
  objects(holdings: Holdings): boolean;
  message: string;
}

export async function hear(tx: TxContext, objection: Objection, backlog: readonly CatalogChange[]): Promise<void> {
  for await (const ids of batchesOf(tx, objection.candidates(backlog))) {
    await addMissingVersions(tx, ids);
    const accounts = await peekAtAccounts(tx, ids);
    if (accounts.some(({ holdings }) => objection.objects(holdings))) throw conflict(objection.message);
  }
}

export function ifHeld(product: Pick<Product, 'kind' | 'id' | 'key'>, message: string): Objection {
  return {
    candidates: () => holdersOf(product),
    objects: ({ terms }) => termsOf(terms, product).some(isHeld),
    message,
  };
}

export function ifModuleIsKept(key: string, message: string): Objection {
  const objects = keeping(({ pinnedModuleKeys }) => pinnedModuleKeys?.includes(key));
  return { candidates: (backlog) => keepersOfModule(key, backlog), objects, message };
}

export function ifResourceIsKept(key: string, message: string): Objection {
  const objects = keeping(({ pinnedRules }) => pinnedRules?.some(({ resourceKey }) => resourceKey === key));
  return { candidates: (backlog) => keepersOfResource(key, backlog), objects, message };
}

function keeping(isKept: (pins: Pins) => boolean | undefined): Objection['objects'] {
  return (holdings) => termsAndGrants(holdings).some((term) => isHeld(term) && isKept(term));
}
