import { type Context, perService } from '../../platform/context.ts';
import { isInTransaction, transact } from '../../platform/database/transaction.ts';
import { conflict, found, unavailable } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { selectCompanies } from '../companies/store.ts';
import { applyFetched, type SyncedCompany, type SyncedCustomer, type SyncOptions } from './apply.ts';
import { takeFencingToken } from './customers-store.ts';
import { type CustomerFinding, selectMaybeFreed } from './differences-store.ts';
import { type Billing, requireBilling } from './provider.ts';

const ATTEMPTS = 5;

type Options = SyncOptions & { signal?: AbortSignal; isPatient?: boolean };

/** Fetches and writes one customer. It gives undefined if another sync wrote that customer in between. */
export async function trySync(
  context: Context,
  billing: Billing,
  customerId: string,
  options: Options,
): Promise<SyncedCustomer | undefined> {
  const token = await takeFencingToken(context.db);
  const customer = await billing.provider.readCustomer(customerId, options);
  const [synced] = await transact(context, (tx) => applyFetched(tx, billing, [customer], token, options));
  return synced;
}

export async function syncCustomer(...sync: Parameters<typeof trySync>): Promise<SyncedCustomer> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const synced = await trySync(...sync);
    if (synced) return synced;
    // An outer transaction would keep the customer locked during the next fetch.
    if (isInTransaction(sync[0])) break;
  }
  throw unavailable('other syncs of the same customer got in between; try again');
}

/** The provider sends no event when a term of staff's ends, but the term that is paid for must then take the slot. */
export async function syncFreedSlots(context: Context, billing: Billing, signal: AbortSignal): Promise<void> {
  for (const { customerId } of await selectMaybeFreed(context.db, { provider: billing.provider.name })) {
    await trySync(context, billing, customerId, { signal });
  }
}

export interface CompanySync extends SyncedCompany {
  differences: CustomerFinding[];
}

/** An `Idempotency-Key` keeps a transaction open around the fetch, and those must not use up the connections. */
const inTransactions = perService(() => ({ count: 0 }));

export async function syncCompany(
  context: Context,
  companyId: Uuid,
  { isDryRun, force }: { isDryRun: boolean; force: boolean },
): Promise<CompanySync> {
  const [company] = await selectCompanies(context.db, { ids: [companyId] });
  const { stripeCustomerId } = found(company, 'company');
  const billing = requireBilling(context.services);
  if (!stripeCustomerId)
    throw conflict('no_billing_customer', 'the company has no stripeCustomerId; set it, or let a checkout link one');

  const waiting = isInTransaction(context) ? inTransactions(context.services) : { count: 0 };
  if (waiting.count >= LIMITS.keyedSyncsInFlight) {
    throw unavailable(
      `the limit of ${LIMITS.keyedSyncsInFlight} syncs with an Idempotency-Key is in flight; try again`,
    );
  }
  waiting.count++;
  const options = { isDryRun, forcedId: force ? companyId : undefined };
  const { companies, findings } = await syncCustomer(context, billing, stripeCustomerId, options).finally(
    () => waiting.count--,
  );
  const synced = companies.find((other) => other.companyId === companyId);
  if (!synced)
    throw conflict('billing_customer_changed', "the company's stripeCustomerId changed meanwhile; try again");
  return { ...synced, differences: findings.filter((finding) => (finding.companyId ?? companyId) === companyId) };
}
