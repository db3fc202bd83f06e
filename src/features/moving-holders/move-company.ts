import { allowsAddon, type Product } from '../catalog/model.ts';
import { choosePrice } from '../catalog/prices.ts';
import type { Account } from '../ledger/model/account.ts';
import { BASE } from '../ledger/model/booking.ts';
import { compare, type OwnershipChange } from '../ledger/model/comparison.ts';
import { dropAddonsFor, moveTerm } from '../ledger/model/edits.ts';
import type { View } from '../ledger/model/head.ts';
import type { Cause } from '../ledger/model/history.ts';
import { beginningOf, type Holdings, termsOf } from '../ledger/model/holdings.ts';
import { whyNotRenewableLate } from '../ledger/model/late-renewal.ts';
import type { Basis } from '../ledger/model/sources.ts';
import { intervalOf, isHeld, NO_STATE_FIELDS, type ProductTerm } from '../ledger/model/term.ts';
import { clashesAdded } from '../subscriptions/rules/clashes.ts';
import type { MoveInput, SkipReason } from './model.ts';

export interface Retirement extends Pick<MoveInput, 'reprice' | 'dropIncompatibleAddons'> {
  from: Product;
  to: Product;
}

export interface MovePlan {
  /** The company's holdings once it is moved. */
  holdings: Holdings;
  change: OwnershipChange;
}

/** How to move all of one company's terms of a package, or why none can be moved. Undefined if it has none to move. */
export function planMove(account: Account, retirement: Retirement, cause: Cause): MovePlan | SkipReason | undefined {
  const { from, to, reprice, dropIncompatibleAddons } = retirement;
  const before = account.draft(BASE, cause);
  const terms = termsOf(before, from).filter((term) => isHeld(term) || !whyNotRenewableLate(before, term));
  const [first] = terms;
  // An erased company may have a term that lapsed lately, but can renew nothing.
  if (!first || account.head.isErased) return undefined;
  if (terms.some(({ owner }) => owner === 'provider')) return 'provider_owned';

  const priced = reprice ? terms.map((term) => repriced(term, retirement)) : terms;
  const moved = priced.reduce((draft, term) => moveTerm(draft, term, to), before);
  const clashes = clashesAdded(before, moved);
  const isIncompatible = clashes.length > 0 || (!terms.every(isHeld) && holdsForbiddenAddon(before, to));
  if (isIncompatible && !dropIncompatibleAddons) return 'incompatible_addon';
  if (reprice && priced.some(({ price }) => !price)) return 'no_such_price';

  const holdings = clashes.reduce((draft, { base, addon }) => dropAddonsFor(draft, base.term, [addon.term.key]), moved);
  const { view } = account;
  return { holdings, change: compare(asIfInForce(view, before, first), asIfInForce(view, holdings, first)) };
}

/** Such an add-on would refuse the late renewal of a lapsed term. It is never dropped for that term, which may not come back. */
function holdsForbiddenAddon({ terms }: Holdings, to: Product): boolean {
  return terms.some((term) => term.kind === 'addon' && isHeld(term) && !allowsAddon(to, term.key));
}

function repriced(term: ProductTerm, { from, to }: Retirement): ProductTerm {
  const wanted = { billingInterval: intervalOf(term, from), currency: term.price?.currency, region: term.region };
  return { ...term, price: choosePrice(to, wanted) };
}

/** A company whose term is paused, booked or lapsed loses the same as any other, once that term is in force. */
function asIfInForce(view: View, holdings: Holdings, base: ProductTerm): Basis {
  const dropped = beginningOf(holdings, base)?.endsAddons ?? [];
  const terms = holdings.terms.flatMap((term): ProductTerm[] => {
    if (term.id !== base.id) return term.kind === 'package' || dropped.includes(term.key) ? [] : [term];
    return [{ ...term, ...NO_STATE_FIELDS, state: 'in_force', inForceSince: term.inForceSince ?? view.now }];
  });
  return { ...view, holdings: { ...holdings, terms } };
}
