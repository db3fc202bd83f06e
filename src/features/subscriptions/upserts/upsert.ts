import { found, invalid } from '../../../platform/errors.ts';
import { hasId } from '../../../platform/values/objects.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Catalog, findById, type Product, productByKey } from '../../catalog/model.ts';
import type { Account } from '../../ledger/model/account.ts';
import { slotOf } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdrawBookings } from '../../ledger/model/edits.ts';
import { type Actor, causeOf } from '../../ledger/model/history.ts';
import { shownTerm } from '../../ledger/model/holdings.ts';
import type { Current } from '../../ledger/model/resolve.ts';
import { actsOf } from '../../ledger/model/schedule.ts';
import { checkWindow, isHeld, type ProductTerm } from '../../ledger/model/term.ts';
import { resolveClashes } from '../rules/clashes.ts';
import { fits } from '../rules/dependents.ts';
import { refuseStopByFormerKey } from '../rules/former-keys.ts';
import { editsFor } from './cases.ts';
import { classify } from './classify.ts';
import { type CompanyAddonInput, isDeactivation, isStop, type SubscriptionInput } from './model.ts';
import { impliedPackageKey, stopSuccessors } from './unnamed-package.ts';

/** A row and the entitlements as an upsert left them, whatever has happened since. */
export interface Upserted {
  term: ProductTerm;
  entitlements: Current;
}

export function upsertSubscription(account: Account, actor: Actor, input: SubscriptionInput): Upserted {
  const product = productByKey(account.catalog, 'package', input.packageKey ?? impliedPackageKey(account, input));
  return amend(account, actor, product, input, (draft) => {
    if (input.packageKey && isStop(input)) refuseStopByFormerKey(draft, product);
    const after = upsert(draft, product, input);
    return !input.packageKey && isDeactivation(input) ? stopSuccessors(after, input) : after;
  });
}

export function upsertCompanyAddon(account: Account, actor: Actor, input: CompanyAddonInput): Upserted {
  const product = addonNamedBy(account.catalog, input);
  return amend(account, actor, product, input, (draft) => upsert(draft, product, input));
}

export function removeCompanyAddon(account: Account, actor: Actor, addonId: Uuid, reason?: string | null): Upserted {
  const product = addonNamedBy(account.catalog, { addonId });
  const term = found(shownTerm(account.holdings, product), 'company addon');
  return amend(account, actor, product, { reason }, (draft) =>
    isHeld(term) ? upsert(draft, product, { status: 'inactive' }) : draft,
  );
}

/** Classifies an upsert, makes the edits of its case, and checks the result against the catalog. */
export function upsert(draft: Draft, product: Product, input: SubscriptionInput): Draft {
  checkWindow(input);
  const meaning = classify(draft, product, input);
  const after = withdrawStrays(draft, editsFor(draft, meaning, input));
  const { term } = meaning;
  if (isDeactivation(input) || !isHeld(term)) return after;
  const move = product.kind === 'package' ? { term, dropsIncompatible: input.dropIncompatibleAddons } : undefined;
  return resolveClashes(draft, after, move);
}

/** What was booked for one term must not befall another term, or outlive its own. */
function withdrawStrays(before: Draft, after: Draft): Draft {
  const meant = actsOf(before).filter(({ booking }) => booking.action !== 'begin' && hasId(after.bookings, booking.id));
  if (meant.length === 0) return after;
  const strays = actsOf(after).flatMap((act) => {
    const old = meant.find(({ booking }) => booking.id === act.booking.id);
    if (!old) return [];
    const noLongerFits = fits(old) && !fits(act) && act.booking.action !== 'alter';
    return old.term?.id !== act.term?.id || noLongerFits ? act.booking : [];
  });
  return withdrawBookings(after, strays);
}

function amend(
  account: Account,
  actor: Actor,
  product: Product,
  { reason, source, expectedVersion }: SubscriptionInput,
  decide: (draft: Draft) => Draft,
): Upserted {
  const row = () => shownTerm(account.holdings, product);
  const cause = causeOf(actor, { reason, source: source === undefined ? row()?.source : source });
  account.amend(decide(account.draft(slotOf(product), cause, expectedVersion)), cause);
  return { term: found(row(), product.kind), entitlements: account.view };
}

function addonNamedBy(catalog: Catalog, { addonKey, addonId }: CompanyAddonInput): Product {
  const addon = found(addonId ? findById(catalog.addon, addonId) : catalog.addon.get(addonKey ?? ''), 'addon');
  if (addonKey && addonKey !== addon.key) throw invalid('addonKey and addonId name different add-ons');
  return addon;
}
