import { type Catalog, findById, type Product, productByKey } from '../../../../../src/features/catalog/model.ts';
import type { Context } from '../../../../../src/platform/context.ts';
import { found, invalid } from '../../../../../src/platform/errors.ts';
import { compareInstants, isBefore, notBefore } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import { causeOf, changeAccount } from '../../../in-memory.ts';
import {
  BASE,
  type Holdings,
  holderOf,
  shownTerm,
  slotOf,
  termsIn,
  withdraw,
  withTerms,
} from '../../ledger/rules/holdings.ts';
import { termAt } from '../../ledger/rules/schedule.ts';
import type { Current } from '../../ledger/rules/state.ts';
import { asEnded, isBooked, isHeld, type ProductTerm } from '../../ledger/rules/terms.ts';
import type { Account } from '../../ledger/writing/account.ts';
import { type Desk, deskFor, refuseTooManyBookings } from '../rules/desk.ts';
import { type CompanyAddonInput, isDeactivation, isStop, isUndated, type SubscriptionInput } from './model.ts';
import { translate } from './translate.ts';

const DEFAULT_PACKAGE = 'basic';

/** A row and the entitlements as its upsert left them, whatever has happened since. */
export interface Upserted {
  term: ProductTerm;
  entitlements: Current;
}

export function upsertSubscription(context: Context, companyId: Uuid, input: SubscriptionInput): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const product = productByKey(account.catalog, 'package', input.packageKey ?? impliedPackageKey(account, input));
    return store(context, account, product, input, (desk) => {
      const holdings = translate(desk, product, input);
      return !input.packageKey && isDeactivation(input) ? withoutSuccessors(desk, holdings, input) : holdings;
    });
  });
}

export function upsertCompanyAddon(context: Context, companyId: Uuid, input: CompanyAddonInput): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const product = addonNamedBy(account.catalog, input);
    return store(context, account, product, input, (desk) => translate(desk, product, input));
  });
}

export function removeCompanyAddon(
  context: Context,
  companyId: Uuid,
  addonId: Uuid,
  reason?: string | null,
): Promise<Upserted> {
  return changeAccount(context, companyId, (account) => {
    const product = addonNamedBy(account.catalog, { addonId });
    const term = found(shownTerm(account.holdings, product), 'company addon');
    return store(context, account, product, { reason }, (desk) =>
      isHeld(term) ? translate(desk, product, { status: 'inactive' }) : desk.holdings,
    );
  });
}

function store(
  context: Context,
  account: Account,
  product: Product,
  { reason, source, expectedVersion }: SubscriptionInput,
  decide: (desk: Desk) => Holdings,
): Upserted {
  const cause = causeOf(context, reason, source === undefined ? shownTerm(account.holdings, product)?.source : source);
  const desk = deskFor(account, slotOf(product), cause, expectedVersion);
  const proposed = decide(desk);
  refuseTooManyBookings(desk, proposed);
  account.amend(proposed, cause);
  return { term: found(shownTerm(account.holdings, product), product.kind), entitlements: account.withValidity };
}

function addonNamedBy(catalog: Catalog, { addonKey, addonId }: CompanyAddonInput): Product {
  const addon = found(addonId ? findById(catalog.addon, addonId) : catalog.addon.get(addonKey ?? ''), 'addon');
  if (addonKey && addonKey !== addon.key) throw invalid('addonKey and addonId name different add-ons');
  return addon;
}

function impliedPackageKey({ holdings, now }: Account, input: SubscriptionInput): string {
  const { status, startsAt } = input;
  const packages = termsIn(holdings, BASE);
  const holder = holderOf(holdings, BASE, now);
  const stopsLater = isStop(input) && startsAt && isBefore(now, startsAt);
  const resumes = status && !isStop(input) && isUndated(input);
  const pausesAgain = status === 'paused' && holder?.phaseSince;
  const [booked] = packages.filter(isBooked).sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  // A package and the successor that was cancelled with it changed together; the earlier one was the company's.
  const [latest] = packages.sort(
    (a, b) => compareInstants(b.updatedAt, a.updatedAt) || compareInstants(a.startsAt, b.startsAt),
  );
  const candidates = [
    stopsLater && termAt(holdings, BASE, startsAt, ({ at }) => at === startsAt),
    (holder?.inForceSince || resumes || pausesAgain) && holder,
    booked,
    // One that was paused while in force, rather than sold paused beside another.
    holder?.phaseSince && holder,
    latest,
  ];
  return candidates.flatMap((term) => (term ? term.key : []))[0] ?? DEFAULT_PACKAGE;
}

/** A deactivation that names no package is meant for whatever would follow, too. */
function withoutSuccessors({ now }: Desk, holdings: Holdings, { startsAt }: SubscriptionInput): Holdings {
  const from = notBefore(now, startsAt);
  const covered = from === now ? termsIn(holdings, BASE).filter(({ isCovered }) => isCovered) : [];
  return withdraw(
    withTerms(holdings, ...covered.map((term) => asEnded(term, 'cancelled'))),
    ({ slot, at, action }) => slot === BASE && (isBefore(from, at) || (at === from && action === 'begin')),
  );
}
