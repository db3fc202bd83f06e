import type { Context } from '../../platform/context.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { transact } from '../../platform/database/transaction.ts';
import { applyFetched, type SyncedCompany, type SyncedCustomer, type SyncOptions } from './apply.ts';
import { takeFencingToken } from './customers-store.ts';
import type { Billing, Customer, Provider } from './provider.ts';
import { StagedCustomers } from './staged-customers.ts';
import { syncCustomer } from './sync.ts';

/** A run that would end more terms than both of these allow has probably been given the wrong key. */
const SAFE_TO_END = { terms: 10, share: 0.1 };

export interface ReconcileOptions {
  isDryRun?: boolean;
  force?: boolean;
  signal?: AbortSignal;
  onProgress?(stage: string, count: number): void;
  onChange?(company: SyncedCompany): void;
}

export interface Totals {
  customers: number;
  changedCompanies: number;
  differences: number;
  /** How many terms the sync owned, and how many of those are no longer paid for. */
  synced: number;
  unpaid: number;
}

export interface Reconciled extends Totals {
  /** Why no term was ended, if the guard stopped that. */
  refusal: string | undefined;
}

/** Syncs every customer of the provider and every linked company, from the provider's lists. */
export function reconcile(context: Context, billing: Billing, options: ReconcileOptions): Promise<Reconciled> {
  const staged = new StagedCustomers(context.db, billing.provider.name);
  const run = () => reconcileFrom(staged, context, billing, options).finally(() => staged.discard());
  // One run at a time: two runs would keep making each other fetch the same customers again.
  return context.services.database.exclusively(LOCKS.reconcile, run, options.signal);
}

async function reconcileFrom(
  staged: StagedCustomers,
  context: Context,
  billing: Billing,
  options: ReconcileOptions,
): Promise<Reconciled> {
  const { isDryRun, force, signal, onProgress, onChange } = options;
  const token = await takeFencingToken(context.db);
  await fill(staged, billing.provider, options);
  const applyAll = (customers: Customer[], how: SyncOptions) =>
    transact(context, (tx) => applyFetched(tx, billing, customers, token, how));

  const foreseen = noTotals();
  /** The customers that would lose terms because nothing is listed for them. Such a customer may not exist at all. */
  const unlisted = new Set<string>();
  for await (const batch of staged.batches(signal)) {
    for (const [index, result] of (await applyAll(batch, { isDryRun: true })).entries()) {
      count(foreseen, result);
      if (batch[index]?.subscriptions.length === 0 && result.companies.some(({ unpaid }) => unpaid))
        unlisted.add(result.id);
    }
    onProgress?.('customers compared', foreseen.customers);
  }
  const refusal = force ? undefined : whyNotToEnd(foreseen);

  const how = { isDryRun, endsNothing: Boolean(refusal) && !isDryRun };
  const needsAsking = ({ id, isMissing }: Customer) => isMissing || (unlisted.has(id) && !force && !refusal);
  const totals = noTotals();
  for await (const all of staged.batches(signal)) {
    // With the wrong key, what is known of a customer must not be forgotten either.
    const batch = how.endsNothing ? all.filter(({ subscriptions }) => subscriptions.length > 0) : all;
    const results = await applyAll(
      batch.filter((customer) => !needsAsking(customer)),
      how,
    );
    const applied = new Set(results.map(({ id }) => id));
    for (const { id } of batch.filter((customer) => !applied.has(customer.id))) {
      results.push(await syncCustomer(context, billing, id, { ...how, signal, isPatient: true }));
    }
    for (const result of results) count(totals, result, onChange);
    onProgress?.('customers synced', totals.customers);
  }
  return { ...totals, refusal };
}

async function fill(
  staged: StagedCustomers,
  provider: Provider,
  { signal, onProgress }: ReconcileOptions,
): Promise<void> {
  // First, so that a company which is linked meanwhile is not taken to have nothing.
  await staged.addOurs();
  let newest: string[] | undefined;
  let subscriptions = 0;
  for await (const page of provider.listSubscriptions(signal)) {
    newest ??= page.map(({ id }) => id);
    await staged.add('subscriptions', page);
    subscriptions += page.length;
    onProgress?.('subscriptions read', subscriptions);
  }
  // A subscription that began during the listing may replace another that a later page showed as cancelled.
  for await (const page of provider.listSubscriptions(signal)) {
    await staged.add('subscriptions', page);
    if (page.some(({ id }) => newest?.includes(id))) break;
  }
  let checkouts = 0;
  for await (const page of provider.listCheckouts(signal)) {
    await staged.add('checkouts', page);
    checkouts += page.length;
    onProgress?.('checkouts read', checkouts);
  }
}

function noTotals(): Totals {
  return { customers: 0, changedCompanies: 0, differences: 0, synced: 0, unpaid: 0 };
}

function count(totals: Totals, { companies, findings }: SyncedCustomer, onChange?: ReconcileOptions['onChange']): void {
  totals.customers++;
  totals.differences += findings.length;
  for (const company of companies) {
    totals.synced += company.synced;
    totals.unpaid += company.unpaid;
    if (company.changes.length === 0 && Object.keys(company.edit).length === 0) continue;
    totals.changedCompanies++;
    onChange?.(company);
  }
}

function whyNotToEnd({ synced, unpaid }: Totals): string | undefined {
  if (unpaid <= SAFE_TO_END.terms || unpaid <= synced * SAFE_TO_END.share) return undefined;
  return (
    `${unpaid} of the ${synced} synced terms would end, so none is ended; check that STRIPE_SECRET_KEY is of the ` +
    'right account and mode, and if they should end, run platform-core reconcile --force'
  );
}
