import { allowsAddon, type Product } from '../catalog/model.ts';
import { choosePrice } from '../catalog/prices.ts';
import type { Account } from '../ledger/model/account.ts';
import { BASE } from '../ledger/model/booking.ts';
import { compare, type OwnershipChange } from '../ledger/model/comparison.ts';
import type { Draft } from '../ledger/model/draft.ts';
import { dropAddonsFor, moveTerm } from '../ledger/model/edits.ts';
import type { View } from '../ledger/model/head.ts';
import type { Cause } from '../ledger/model/history.ts';
import { type Holdings, termsOf } from '../ledger/model/holdings.ts';
import { whyNotRenewableLate } from '../ledger/model/late-renewal.ts';
import type { Basis } from '../ledger/model/sources.ts';
import { isHeld, NO_STATE_FIELDS, type ProductTerm } from '../ledger/model/term.ts';
import { clashesAdded } from '../subscriptions/rules/clashes.ts';
import type { MoveInput, SkipReason } from './model.ts';

export interface Move extends Pick<MoveInput, 'reprice' | 'dropIncompatibleAddons'> {
  from: Product;
  to: Product;
}

export interface MovePlan {
  /** The company's holdings once it is moved. */
  holdings: Holdings;
  change: OwnershipChange;
}

/** How to move all of one company's terms of a package, or why none can be moved. Undefined if it has none to move. */
export function planMove(account: Account, move: Move, cause: Cause): MovePlan | SkipReason | undefined {
  const { from, to } = move;
  const before = account.draft(BASE, cause);
  const terms = termsOf(before, from).filter((term) => isHeld(term) || !whyNotRenewableLate(before, term));
  const [first] = terms;
  // An erased company may have a term that lapsed lately, but can renew nothing.
  if (!first || account.head.isErased) return undefined;
  if (terms.some(({ owner }) => owner === 'provider')) return 'provider_owned';

  const priced = move.reprice ? terms.map((term) => repriced(term, to)) : terms;
  const moved = priced.reduce((draft, term) => moveTerm(draft, term, to), before);
  const stranded = terms.map((term) => ({ term, addonKeys: addonsStranded(before, moved, term, to) }));
  if (!move.dropIncompatibleAddons && stranded.some(({ addonKeys }) => addonKeys.length > 0))
    return 'incompatible_addon';
  if (move.reprice && priced.some(({ price }) => !price)) return 'no_such_price';

  const holdings = stranded
    .filter(({ addonKeys }) => addonKeys.length > 0)
    .reduce((draft, { term, addonKeys }) => dropAddonsFor(draft, term, addonKeys), moved);
  const { view } = account;
  return { holdings, change: compare(asIfInForce(view, before, first), asIfInForce(view, holdings, first)) };
}

function repriced(term: ProductTerm, product: Product): ProductTerm {
  return { ...term, price: choosePrice(product, { ...term.price, region: term.region }) };
}

/** A term that has lapsed is in no phase and so clashes with nothing yet, but a forbidden add-on would refuse its late renewal. */
function addonsStranded(before: Draft, moved: Draft, term: ProductTerm, to: Product): string[] {
  if (isHeld(term)) {
    return clashesAdded(before, moved).flatMap(({ base, addon }) => (base.term.id === term.id ? addon.term.key : []));
  }
  return moved.terms.flatMap((addon) =>
    addon.kind === 'addon' && isHeld(addon) && !allowsAddon(to, addon.key) ? addon.key : [],
  );
}

/** A holder whose term is paused, booked or lapsed loses the same as any other, once that term is in force. */
function asIfInForce(view: View, holdings: Holdings, { id }: ProductTerm): Basis {
  const terms = holdings.terms.flatMap((term): ProductTerm[] => {
    if (term.id !== id) return term.kind === 'package' ? [] : [term];
    return [{ ...term, ...NO_STATE_FIELDS, state: 'in_force', inForceSince: term.inForceSince ?? view.now }];
  });
  return { ...view, holdings: { ...holdings, terms } };
}
