import { isDeepStrictEqual } from 'node:util';
import { CoreError } from '../../platform/errors.ts';
import { hasId, patched } from '../../platform/values/objects.ts';
import { type Product, type ProductKind, productByKey } from '../catalog/model.ts';
import { type Account, refuseTooManyBookings } from '../ledger/model/account.ts';
import { slotOf } from '../ledger/model/booking.ts';
import type { Draft } from '../ledger/model/draft.ts';
import { putTerms } from '../ledger/model/edits.ts';
import type { Cause } from '../ledger/model/history.ts';
import { type Holdings, shownTerm, termsOf } from '../ledger/model/holdings.ts';
import { revise } from '../ledger/model/revise.ts';
import { type ProductTerm, statusOf } from '../ledger/model/term.ts';
import { classify } from '../subscriptions/upserts/classify.ts';
import { upsert } from '../subscriptions/upserts/upsert.ts';
import type { Match } from './match.ts';
import type { ImportedTerm } from './model.ts';

type TermFields = Omit<ImportedTerm, 'key'>;
type Pricing = Pick<ImportedTerm, 'price' | 'region'>;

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
      const draft = { ...account.draft(slotOf(product), cause), ...before };
      const proposed = withImportedTerm(draft, product, sent);
      if (proposed === draft) continue;
      const after = revise(before, proposed, account.now).holdings;
      refuseTooManyBookings(before, after);
      holdings = after;
    } catch (error) {
      if (!(error instanceof CoreError)) throw error;
      problems.push([field, `${key}: ${error.message}`]);
    }
  }
  if (holdings && problems.length === 0) account.amend(holdings, cause);
}

/** Gives the same draft if the row says nothing new. */
function withImportedTerm(draft: Draft, product: Product, { price, region, ...sent }: TermFields): Draft {
  const shown = shownTerm(draft, product);
  if (shown && isAlreadySo(shown, sent)) return withPricing(draft, shown, { price, region });

  const isSale = !shown || (shown.endReason === 'expired' && Boolean(sent.endsAt));
  const input = { ...sent, status: sent.status ?? (isSale ? 'active' : undefined) };
  const after = upsert(draft, product, input);
  const created = termsOf(after, product).find(({ id }) => !hasId(draft.terms, id));
  // An upsert sells at today's list price, but an imported term may have been sold years ago.
  if (created) return putTerms(after, [priced({ ...created, price: null }, { price, region })]);
  // The row may describe a booked term, rather than the term that is shown.
  const { id } = classify(draft, product, input).term;
  const described = after.terms.find((term) => term.id === id);
  return described ? withPricing(after, described, { price, region }) : after;
}

function withPricing(draft: Draft, term: ProductTerm, pricing: Pricing): Draft {
  const corrected = priced(term, pricing);
  return isDeepStrictEqual(corrected, term) ? draft : putTerms(draft, [corrected]);
}

function priced(term: ProductTerm, { price, region }: Pricing): ProductTerm {
  const billingInterval = patched(price?.billingInterval, term.price?.billingInterval ?? null);
  return {
    ...term,
    price: patched(price && { ...price, billingInterval }, term.price),
    region: patched(region, term.region),
  };
}

/** An upsert of a term's own end would take its grace for paid time, or undo its cancellation. */
function isAlreadySo(term: ProductTerm, { status, ...sent }: Omit<TermFields, keyof Pricing>): boolean {
  if (Object.entries(sent).some(([field, value]) => value !== undefined && Reflect.get(term, field) !== value))
    return false;
  return !status || statusOf(term) === status || (term.endReason === 'expired' && Boolean(sent.endsAt));
}
