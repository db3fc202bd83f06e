import { CoreError } from '../../platform/errors.ts';
import { type ProductKind, productByKey } from '../catalog/model.ts';
import type { Cause } from '../ledger/rules/history.ts';
import { shownTerm, slotOf } from '../ledger/rules/holdings.ts';
import { revise } from '../ledger/rules/revise.ts';
import type { ProductTerm } from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import { deskFor } from '../subscriptions/rules/desk.ts';
import { translate } from '../subscriptions/upserts/translate.ts';
import type { Match } from './match.ts';
import type { ImportedTerm } from './model.ts';

/** Upserts the row's package and add-ons as one bump or none. What is refused is added to its problems. */
export function giveTerms(account: Account, { row, problems }: Match, cause: Cause): void {
  const wanted: [field: string, ProductKind, ImportedTerm][] = (row.addons ?? []).map((term, at) => [
    `addons[${at}]`,
    'addon',
    term,
  ]);
  if (row.package) wanted.unshift(['package', 'package', row.package]);
  let { holdings } = account;
  for (const [field, kind, { key, ...sent }] of wanted) {
    try {
      const product = productByKey(account.catalog, kind, key);
      const term = shownTerm(holdings, product);
      if (term && isAlreadySo(term, sent)) continue;
      const isSale = !term || (term.status === 'expired' && Boolean(sent.endsAt));
      const status = sent.status ?? (isSale ? 'active' : undefined);
      const desk = { ...deskFor(account, slotOf(product), cause), holdings };
      holdings = revise(holdings, translate(desk, product, { ...sent, status }), account.now).holdings;
    } catch (error) {
      if (!(error instanceof CoreError)) throw error;
      problems.push([field, `${key}: ${error.message}`]);
    }
  }
  if (holdings !== account.holdings && problems.length === 0) account.amend(holdings, cause);
}

/** An upsert of a term's own end would take its grace for paid time, or undo its cancellation. */
function isAlreadySo(term: ProductTerm, { status, ...sent }: Omit<ImportedTerm, 'key'>): boolean {
  if (Object.entries(sent).some(([field, value]) => value !== undefined && Reflect.get(term, field) !== value))
    return false;
  return !status || term.status === status || (term.status === 'expired' && Boolean(sent.endsAt));
}
