import type { Context } from '../../platform/context.ts';
import { transact } from '../../platform/database/transaction.ts';
import { takeTurn } from './customers-store.ts';
import { follow, type SyncedCompany, type SyncedCustomer, type SyncOptions } from './follow.ts';
import { Listing } from './listings.ts';
import type { Billing, Provider } from './provider.ts';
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
export async function reconcile(context: Context, billing: Billing, options: ReconcileOptions): Promise<Reconciled> {
  const listing = new Listing(context.db, billing.provider.name);
  const turn = await takeTurn(context.db);

  async function pass(stage: string, how: SyncOptions, onChange?: ReconcileOptions['onChange']): Promise<Tally> {
    const tally: Tally = { customers: 0, changedCompanies: 0, differences: 0, synced: 0, unpaid: 0 };
    for await (const batch of listing.batches()) {
      options.signal?.throwIfAborted();
      const listed = batch.filter(({ isMissing }) => !isMissing || how.isDryRun);
      const results = await transact(context, (tx) => follow(tx, billing, listed, turn, how));
      for (const { id } of batch.filter((customer) => !results.some(({ id }) => id === customer.id))) {
        results.push(await syncCustomer(context, billing, id, { ...how, signal: options.signal }));
      }
      for (const result of results) count(tally, result, onChange);
      options.onProgress?.(stage, tally.customers);
    }
    return tally;
  }

  try {
    await fill(listing, billing.provider, options);
    const foreseen = await pass(
      'customers compared',
      { isDryRun: true },
      options.isDryRun ? options.onChange : undefined,
    );
    const refusal = options.force ? undefined : whyNotToEnd(foreseen);
    if (options.isDryRun) return { ...foreseen, refusal };
    return { ...(await pass('customers synced', { endsNothing: Boolean(refusal) }, options.onChange)), refusal };
  } finally {
    await listing.discard();
  }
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

function count(tally: Tally, { companies, findings }: SyncedCustomer, onChange: ReconcileOptions['onChange']): void {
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
