import type { TxContext } from '../../platform/context.ts';
import { updateCompany } from '../companies/write-company.ts';
import { changeMany, type OpenAccounts } from '../ledger/change.ts';
import type { Account } from '../ledger/model/account.ts';
import { BASE } from '../ledger/model/booking.ts';
import type { Schedule } from '../ledger/model/head.ts';
import { type Change, causeOf } from '../ledger/model/history.ts';
import { BILLING_SYNC } from '../ledger/model/owner.ts';
import { lockCompanies, lockCustomers, saveCustomers, selectCandidates, selectCustomers } from './customers-store.ts';
import { type CustomerFinding, saveDifferences } from './differences-store.ts';
import { completeEvents } from './events-store.ts';
import type { Billing, Customer } from './provider.ts';
import { type Payer, planCustomer, type SyncScope } from './rules/customer.ts';
import { type Memory, memory } from './rules/memory.ts';
import { companiesNamed } from './rules/payers.ts';
import type { Plan } from './rules/plan.ts';

export interface SyncOptions extends SyncScope {
  isDryRun?: boolean;
}

/** One company after a sync. In a dry run the version is the one that it started from. */
export interface SyncedCompany extends Schedule, Pick<Plan, 'synced' | 'unpaid'> {
  changes: Change[];
  edit: { stripeCustomerId?: string; status?: 'active' };
}

export interface SyncedCustomer {
  id: string;
  companies: SyncedCompany[];
  findings: CustomerFinding[];
  memory: Memory;
}

interface OpenPayer extends Payer {
  account: Account;
}

/**
 * Makes companies match what was fetched after `token` was taken, each as one bump or none. A customer that
 * somebody has written since is left out of the result, and must be fetched again.
 */
export async function applyFetched(
  tx: TxContext,
  billing: Billing,
  fetched: Customer[],
  token: number,
  options: SyncOptions,
): Promise<SyncedCustomer[]> {
  const provider = billing.provider.name;
  const readRows = options.isDryRun ? selectCustomers : lockCustomers;
  const rows = await readRows(tx.db, { provider, customerIds: fetched.map(({ id }) => id) });
  const rowOf = new Map(rows.map((row) => [row.customerId, row]));
  const customers = fetched.filter(({ id }) => (rowOf.get(id)?.writtenToken ?? 0) < token);
  if (customers.length === 0) return [];

  const customerIds = customers.map(({ id }) => id);
  const candidates = await selectCandidates(tx.db, { customerIds, ids: customers.flatMap(companiesNamed) });
  const ids = candidates.map(({ id }) => id);
  async function amendAll({ accounts }: OpenAccounts): Promise<SyncedCustomer[]> {
    // Read again under their locks, since staff or another customer's sync may have linked a company meanwhile.
    const companies = options.isDryRun ? candidates : await lockCompanies(tx.db, { ids });
    const payers = companies.flatMap((company) => {
      const account = accounts.get(company.id);
      return account ? { ...company, account, draft: account.draft(BASE, causeOf(tx)) } : [];
    });
    return customers.map((customer) => {
      const known = memory.parse(rowOf.get(customer.id)?.memory ?? {});
      const named = companiesNamed(customer);
      const own = payers.filter((payer) => payer.customerId === customer.id || named.includes(payer.id));
      const planned = planCustomer(billing, customer, known, own, options);
      return {
        id: customer.id,
        companies: planned.plans.map((plan) => applyPlan(tx, customer.id, plan)),
        findings: planned.findings.map((finding) => ({ ...finding, customerId: customer.id })),
        memory: planned.memory,
      };
    });
  }
  const results = await changeMany(tx, ids, amendAll, options);
  if (options.isDryRun) return results;

  for (const { companyId, edit } of results.flatMap(({ companies }) => companies)) {
    if (edit.status || edit.stripeCustomerId) await updateCompany(tx, companyId, edit);
  }
  const written = { provider, customerIds };
  const memories = JSON.stringify(Object.fromEntries(results.map((result) => [result.id, result.memory])));
  await Promise.all([
    saveCustomers(tx.db, { provider, memories }),
    completeEvents(tx.db, { ...written, token }),
    saveDifferences(
      tx,
      written,
      results.flatMap(({ findings }) => findings),
    ),
  ]);
  return results;
}

function applyPlan(
  tx: TxContext,
  customerId: string,
  { payer, holdings, synced, unpaid }: Plan & { payer: OpenPayer },
): SyncedCompany {
  const { account } = payer;
  const cause = causeOf(tx, { source: BILLING_SYNC, details: { operation: 'sync' } });
  const entriesBefore = account.history.length;
  // What was paid for is given, however much staff have booked.
  account.amend(holdings, cause, { isExemptFromLimits: true });
  const changes = account.history.slice(entriesBefore).map(({ change }) => change);

  const isPaying = account.holdings.terms.some(({ source, inForceSince }) => source === BILLING_SYNC && inForceSince);
  const edit: SyncedCompany['edit'] = {
    ...(!payer.customerId && { stripeCustomerId: customerId }),
    ...(payer.status === 'pending_payment' && isPaying && { status: 'active' }),
  };
  // The next customer of the batch must find the company taken.
  payer.customerId = customerId;
  return { changes, edit, synced, unpaid, ...account.schedule };
}
