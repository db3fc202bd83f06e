import { CoreError } from '../../platform/errors.ts';
import { type ProductKind, productByKey } from '../catalog/model.ts';
import { type Account, refuseTooManyBookings } from '../ledger/model/account.ts';
import { slotOf } from '../ledger/model/booking.ts';
import type { Cause } from '../ledger/model/history.ts';
import { type Holdings, shownTerm } from '../ledger/model/holdings.ts';
import { revise } from '../ledger/model/revise.ts';
import { type ProductTerm, statusOf } from '../ledger/model/term.ts';
import { upsert } from '../subscriptions/upserts/upsert.ts';
import type { Match } from './match.ts';
import type { ImportedTerm } from './model.ts';

/** Upserts the row's package and add-ons as one bump or none. What is refused is added to the row's problems. */
export function giveTerms(account: Account, { row, problems }: Match, cause: Cause): void {
  const wanted: [field: string, ProductKind, ImportedTerm][] = (row.addons ?? []).map((term, at) => [
    `addons[${at}]`,
    'addon',
    term,
  ]);
  if (row.package) wanted.unshift(['package', 'package', row.package]);
  let holdings: Holdings | undefined;
  for (const [field, kind, { key, ...sent }] of wanted) {
    try {
      const before = holdings ?? account.holdings;
      const product = productByKey(account.catalog, kind, key);
      const term = shownTerm(before, product);
      if (term && isAlreadySo(term, sent)) continue;
      const isSale = !term || (term.endReason === 'expired' && Boolean(sent.endsAt));
      const status = sent.status ?? (isSale ? 'active' : undefined);
      const draft = { ...account.draft(slotOf(product), cause), ...before };
      const after = revise(before, upsert(draft, product, { ...sent, status }), account.now).holdings;
      refuseTooManyBookings(before, after);
      holdings = after;
    } catch (error) {
      if (!(error instanceof CoreError)) throw error;
      problems.push([field, `${key}: ${error.message}`]);
    }
  }
  if (holdings && problems.length === 0) account.amend(holdings, cause);
}

/** An upsert of a term's own end would take its grace for paid time, or undo its cancellation. */
function isAlreadySo(term: ProductTerm, { status, ...sent }: Omit<ImportedTerm, 'key'>): boolean {
  if (Object.entries(sent).some(([field, value]) => value !== undefined && Reflect.get(term, field) !== value))
    return false;
  return !status || statusOf(term) === status || (term.endReason === 'expired' && Boolean(sent.endsAt));
}
