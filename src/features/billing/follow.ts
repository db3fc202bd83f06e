import type { TxContext } from '../../platform/context.ts';
import { groupBy } from '../../platform/values/objects.ts';
import { updateCompany } from '../companies/write-company.ts';
import type { Held } from '../ledger/reading/load-holdings.ts';
import type { Change } from '../ledger/rules/history.ts';
import { BASE } from '../ledger/rules/holdings.ts';
import type { Account } from '../ledger/writing/account.ts';
import { withAudit } from '../ledger/writing/audit-terms.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { openAccounts, peekAtAccounts } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import { deskFor } from '../subscriptions/rules/desk.ts';
import { lockCompanies, lockCustomers, saveCustomers, selectCandidates, selectCustomers } from './customers-store.ts';
import { type CustomerFinding, saveDifferences } from './differences-store.ts';
import { completeEvents } from './events-store.ts';
import type { Billing, Customer } from './provider.ts';
import { SYNCED } from './rules/claims.ts';
import { type Payer, planCustomer, type Reach } from './rules/customer.ts';
import { type Memory, memory } from './rules/memory.ts';
import { companiesNamed } from './rules/payers.ts';
import type { Plan } from './rules/plan.ts';

export interface SyncOptions extends Reach {
  isDryRun?: boolean;
}

/** One company after a sync. In a dry run the version is the one that it started from. */
export interface SyncedCompany extends Held, Pick<Plan, 'synced' | 'unpaid'> {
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
 * Makes companies match what was fetched after `turn`, each as one bump or none. A customer that
 * somebody has written since is left out of the result, and must be fetched again.
 */
export async function follow(
  tx: TxContext,
  billing: Billing,
  fetched: Customer[],
  turn: number,
  options: SyncOptions,
): Promise<SyncedCustomer[]> {
  const provider = billing.provider.name;
  const readRows = options.isDryRun ? selectCustomers : lockCustomers;
  const rows = await readRows(tx.db, { provider, customerIds: fetched.map(({ id }) => id) });
  const rowOf = new Map(rows.map((row) => [row.customerId, row]));
  const customers = fetched.filter(({ id }) => (rowOf.get(id)?.writtenTurn ?? 0) < turn);
  if (customers.length === 0) return [];

  const payers = await openPayers(tx, customers, options);
  const results = customers.map((customer): SyncedCustomer => {
    const { id } = customer;
    const named = companiesNamed(customer);
    const candidates = payers.filter((payer) => payer.customerId === id || named.includes(payer.id));
    const planned = planCustomer(billing, customer, memory.parse(rowOf.get(id)?.memory ?? {}), candidates, options);
    return {
      id,
      companies: planned.plans.map((plan) => carryOut(tx, id, plan, options)),
      findings: planned.findings.map((finding) => ({ ...finding, customerId: id })),
      memory: planned.memory,
    };
  });
  if (options.isDryRun) return results;

  await saveAccounts(
    tx,
    payers.map(({ account }) => account),
  );
  for (const { companyId, edit } of results.flatMap(({ companies }) => companies)) {
    if (edit.status || edit.stripeCustomerId) await updateCompany(tx, companyId, edit);
  }
  const written = { provider, customerIds: results.map(({ id }) => id) };
  const memories = JSON.stringify(Object.fromEntries(results.map((result) => [result.id, result.memory])));
  await Promise.all([
    saveCustomers(tx.db, { provider, memories }),
    completeEvents(tx.db, { ...written, turn }),
    saveDifferences(
      tx,
      written,
      results.flatMap(({ findings }) => findings),
    ),
  ]);
  return results;
}

async function openPayers(tx: TxContext, customers: Customer[], { isDryRun }: SyncOptions): Promise<OpenPayer[]> {
  const customerIds = customers.map(({ id }) => id);
  const candidates = await selectCandidates(tx.db, { customerIds, ids: customers.flatMap(companiesNamed) });
  const ids = candidates.map(({ id }) => id);
  const accounts = groupBy(await (isDryRun ? peekAtAccounts : openAccounts)(tx, ids), ({ companyId }) => companyId);
  // Read again under its lock, since staff or another customer's sync may have linked it meanwhile.
  const companies = isDryRun ? candidates : await lockCompanies(tx.db, { ids });
  return companies.flatMap((company) =>
    (accounts.get(company.id) ?? []).map((account) => ({
      ...company,
      account,
      desk: deskFor(account, BASE, causeOf(tx)),
    })),
  );
}

function carryOut(
  tx: TxContext,
  customerId: string,
  { payer, holdings: proposed, synced, unpaid }: Plan & { payer: OpenPayer },
  { isDryRun }: SyncOptions,
): SyncedCompany {
  const { account } = payer;
  const [before, entries] = [account.current, account.unsavedHistory.length];
  const amend = () => account.amend(proposed, { ...causeOf(tx, null, SYNCED), details: { operation: 'sync' } });
  if (isDryRun) amend();
  else withAudit(tx, account, amend);

  const { companyId, holdings, now } = account;
  const isPaying = holdings.terms.some(({ source, inForceSince }) => source === SYNCED && inForceSince);
  const edit: SyncedCompany['edit'] = {
    ...(!payer.customerId && { stripeCustomerId: customerId }),
    ...(payer.status === 'pending_payment' && isPaying && { status: 'active' }),
  };
  // The next customer of the batch must find it taken.
  payer.customerId = customerId;
  const { entitlementVersion } = isDryRun ? before : account.current;
  const changes = account.unsavedHistory.slice(entries).map(({ change }) => change);
  return { companyId, entitlementVersion, holdings, now, changes, edit, synced, unpaid };
}
