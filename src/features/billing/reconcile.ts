import type { Context } from '../../platform/context.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import { applyFetched, type SyncedCompany, type SyncedCustomer, type SyncOptions } from './apply.ts';
import { takeTurn } from './customers-store.ts';
import { Listing } from './listings.ts';
import type { Billing, Customer, Provider } from './provider.ts';
import { syncCustomer } from './sync.ts';

/** A run that would end more than both is likelier to have the wrong key than the truth. */
const SAFE_TO_END = { terms: 10, share: 0.1 };

export interface ReconcileOptions {
  isDryRun?: boolean;
  force?: boolean;
  signal?: AbortSignal;
  onProgress?(stage: string, count: number): void;
  onChange?(company: SyncedCompany): void;
}

export interface Tally {
  customers: number;
  changedCompanies: number;
  differences: number;
  /** The terms that the sync held, and how many of those are no longer paid for. */
  synced: number;
  unpaid: number;
}

export interface Reconciled extends Tally {
  /** Why no term was ended, if the guard stopped that. */
  refusal: string | undefined;
}

/** Syncs every customer of the provider and every linked company, from the provider's lists. */
export function reconcile(context: Context, billing: Billing, options: ReconcileOptions): Promise<Reconciled> {
  const listing = new Listing(context.db, billing.provider.name);
  const run = () => reconcileFrom(listing, context, billing, options).finally(() => listing.discard());
  // Of two at once, one would overtake the other at every customer.
  return context.services.database.exclusively(LOCKS.reconcile, run, options.signal);
}

async function reconcileFrom(
  listing: Listing,
  context: Context,
  billing: Billing,
  options: ReconcileOptions,
): Promise<Reconciled> {
  const { isDryRun, force, signal, onProgress, onChange } = options;
  const turn = await takeTurn(context.db);
  await fill(listing, billing.provider, options);
  const followAll = (customers: Customer[], how: SyncOptions) =>
    transact(context, (tx) => applyFetched(tx, billing, customers, turn, how));

  const foreseen = emptyTally();
  /** Those who would lose terms for having nothing listed, as a customer that does not exist would. */
  const unlisted = new Set<string>();
  for await (const batch of listing.batches(signal)) {
    for (const [index, result] of (await followAll(batch, { isDryRun: true })).entries()) {
      count(foreseen, result);
      if (batch[index]?.subscriptions.length === 0 && result.companies.some(({ unpaid }) => unpaid))
        unlisted.add(result.id);
    }
    onProgress?.('customers compared', foreseen.customers);
  }
  const refusal = force ? undefined : whyNotToEnd(foreseen);

  const how = { isDryRun, endsNothing: Boolean(refusal) && !isDryRun };
  const needsAsking = ({ id, isMissing }: Customer) => isMissing || (unlisted.has(id) && !force && !refusal);
  const tally = emptyTally();
  for await (const all of listing.batches(signal)) {
    // With the wrong key, what is known of a customer must not be forgotten either.
    const batch = how.endsNothing ? all.filter(({ subscriptions }) => subscriptions.length > 0) : all;
    const results = await followAll(
      batch.filter((customer) => !needsAsking(customer)),
      how,
    );
    const followed = new Set(results.map(({ id }) => id));
    for (const { id } of batch.filter((customer) => !followed.has(customer.id))) {
      results.push(await syncCustomer(context, billing, id, { ...how, signal, isPatient: true }));
    }
    for (const result of results) count(tally, result, onChange);
    onProgress?.('customers synced', tally.customers);
  }
  return { ...tally, refusal };
}

async function fill(listing: Listing, provider: Provider, { signal, onProgress }: ReconcileOptions): Promise<void> {
  // First, so that a company which is linked meanwhile is not taken to have nothing.
  await listing.addOurs();
  let newest: string[] | undefined;
  let subscriptions = 0;
  for await (const page of provider.listSubscriptions(signal)) {
    newest ??= page.map(({ id }) => id);
    await listing.add('subscriptions', page);
    subscriptions += page.length;
    onProgress?.('subscriptions read', subscriptions);
  }
  // One that began meanwhile may replace one that a later page showed as cancelled.
  for await (const page of provider.listSubscriptions(signal)) {
    await listing.add('subscriptions', page);
    if (page.some(({ id }) => newest?.includes(id))) break;
  }
  let checkouts = 0;
  for await (const page of provider.listCheckouts(signal)) {
    await listing.add('checkouts', page);
    checkouts += page.length;
    onProgress?.('checkouts read', checkouts);
  }
}

function emptyTally(): Tally {
  return { customers: 0, changedCompanies: 0, differences: 0, synced: 0, unpaid: 0 };
}

function count(tally: Tally, { companies, findings }: SyncedCustomer, onChange?: ReconcileOptions['onChange']): void {
  tally.customers++;
  tally.differences += findings.length;
  for (const company of companies) {
    tally.synced += company.synced;
    tally.unpaid += company.unpaid;
    if (company.changes.length === 0 && Object.keys(company.edit).length === 0) continue;
    tally.changedCompanies++;
    onChange?.(company);
  }
}

function whyNotToEnd({ synced, unpaid }: Tally): string | undefined {
  if (unpaid <= SAFE_TO_END.terms || unpaid <= synced * SAFE_TO_END.share) return undefined;
  return (
    `${unpaid} of the ${synced} synced terms would end, so none is ended; check that STRIPE_SECRET_KEY is of the ` +
    'right account and mode, and if they should end, run platform-core reconcile --force'
  );
}
