import type { Context } from '../../platform/context.ts';
import { found, invalid } from '../../platform/errors.ts';
import { compareInstants } from '../../platform/time.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { type Catalog, findById, type Product, productByKey } from '../catalog/model.ts';
import type { Snapshot } from '../ledger/rules/state.ts';
import { isHeld, isInForce, isScheduled, ofKind, type ProductTerm } from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import { causeOf, changeAccount } from '../ledger/writing/change-account.ts';
import type { CompanyAddonInput, SubscriptionInput } from './model.ts';
import { checkRules } from './package-rules.ts';
import { planTerm, termFor } from './plan-term.ts';

const DEFAULT_PACKAGE = 'basic';

/** A term and the entitlements as its upsert left them, whatever has happened since. */
export interface Upserted {
  term: ProductTerm;
  entitlements: Snapshot;
}

export function upsertSubscription(context: Context, companyId: Uuid, input: SubscriptionInput): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const product = productByKey(account.catalog, 'package', input.packageKey ?? impliedPackageKey(account));
    const term = checkRules(account, product, planTerm(account, product, input), input.dropIncompatibleAddons);
    const endsEverything = !input.packageKey && input.status && !isHeld({ status: input.status });
    const successors = endsEverything ? scheduledPackages(account).filter(({ id }) => id !== term.id) : [];
    const cancelled = successors.map((successor): ProductTerm => ({ ...successor, status: 'cancelled' }));
    return store(context, account, term, cancelled, input.reason);
  });
}

export function upsertCompanyAddon(context: Context, companyId: Uuid, input: CompanyAddonInput): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const product = addonNamedBy(account.catalog, input);
    const term = checkRules(account, product, planTerm(account, product, input));
    return store(context, account, term, [], input.reason);
  });
}

export function removeCompanyAddon(
  context: Context,
  companyId: Uuid,
  addonId: Uuid,
  reason?: string | null,
): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const term = found(termFor(account, addonNamedBy(account.catalog, { addonId })), 'company addon');
    return store(context, account, isHeld(term) ? { ...term, status: 'inactive' } : term, [], reason);
  });
}

function store(
  context: Context,
  account: Account,
  term: ProductTerm,
  others: ProductTerm[],
  reason?: string | null,
): Upserted {
  const changed = [term, ...others].filter((candidate) => !account.terms.includes(candidate));
  if (changed.length > 0) account.amend(changed, causeOf(context, reason, term.source));
  return { term: termFor(account, term) ?? term, entitlements: account.current };
}

function addonNamedBy(catalog: Catalog, { addonKey, addonId }: CompanyAddonInput): Product {
  const addon = found(addonId ? findById(catalog.addon, addonId) : catalog.addon.get(addonKey ?? ''), 'addon');
  if (addonKey && addonKey !== addon.key) throw invalid('addonKey and addonId name different add-ons');
  return addon;
}

function impliedPackageKey(account: Account): string {
  const packages = ofKind(account.terms, 'package');
  const inForce = packages.find((term) => isInForce(term, account.now));
  // A package and the successor that was cancelled with it changed together; the earlier one was the company's.
  const [latest] = packages.sort(
    (a, b) => compareInstants(b.updatedAt, a.updatedAt) || compareInstants(a.startsAt, b.startsAt),
  );
  return (inForce ?? scheduledPackages(account)[0] ?? latest)?.key ?? DEFAULT_PACKAGE;
}

function scheduledPackages({ terms, now }: Account): ProductTerm[] {
  return ofKind(terms, 'package')
    .filter((term) => isScheduled(term, now))
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));
}
