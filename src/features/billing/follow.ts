import type { TxContext } from '../../platform/context.ts';
import { groupBy } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { updateCompany } from '../companies/write-company.ts';
import type { Held } from '../ledger/reading/load-holdings.ts';
import type { Change } from '../ledger/rules/history.ts';
import { BASE } from '../ledger/rules/holdings.ts';
import type { Account } from '../ledger/writing/account.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { holdCatalog, openAccounts, peekAtAccounts } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import { deskFor } from '../subscriptions/rules/desk.ts';
import {
  type LinkedCompany,
  lockCompanies,
  lockCustomers,
  saveCustomers,
  selectCandidates,
  selectCustomers,
} from './customers-store.ts';
import { type CustomerFinding, saveDifferences } from './differences-store.ts';
import { completeEvents } from './events-store.ts';
import type { Billing, Customer } from './provider.ts';
import { SYNCED } from './rules/claims.ts';
import { missingCustomer } from './rules/differences.ts';
import { arrearsOf, type Memory, memory } from './rules/memory.ts';
import { companiesNamed, findPayers } from './rules/payers.ts';
import { type Payments, type Plan, plan } from './rules/plan.ts';

export interface SyncOptions {
  isDryRun?: boolean;
  /** The company whose slots are handed over, whoever holds them. */
  forcedId?: Uuid;
  endsNothing?: boolean;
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

interface Payer extends LinkedCompany {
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
  const results = customers.map((customer) =>
    followCustomer(tx, billing, customer, memory.parse(rowOf.get(customer.id)?.memory ?? {}), payers, options),
  );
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

async function openPayers(tx: TxContext, customers: Customer[], { isDryRun }: SyncOptions): Promise<Payer[]> {
  const customerIds = customers.map(({ id }) => id);
  const candidates = await selectCandidates(tx.db, { customerIds, ids: customers.flatMap(companiesNamed) });
  const ids = candidates.map(({ id }) => id);
  if (!isDryRun) await holdCatalog(tx);
  const accounts = groupBy(await (isDryRun ? peekAtAccounts : openAccounts)(tx, ids), ({ companyId }) => companyId);
  // Read again under its lock, since staff or another customer's sync may have linked it meanwhile.
  const companies = isDryRun ? candidates : await lockCompanies(tx.db, { ids });
  return companies.flatMap((company) => accounts.get(company.id)?.map((account) => ({ ...company, account })) ?? []);
}

function followCustomer(
  tx: TxContext,
  billing: Billing,
  customer: Customer,
  known: Memory,
  payers: Payer[],
  { isDryRun, forcedId, endsNothing = false }: SyncOptions,
): SyncedCustomer {
  const { id, isMissing } = customer;
  const named = companiesNamed(customer);
  const candidates = payers.filter((payer) => payer.customerId === id || named.includes(payer.id));
  const { subscriptionsOf, findings } = findPayers(
    customer,
    candidates.map((payer) => ({
      ...payer,
      references: payer.account.holdings.terms.map(({ externalReference }) => externalReference),
    })),
  );
  const memory = { ...known, unpaidSince: isMissing ? known.unpaidSince : arrearsOf(customer.subscriptions, known) };

  const companies = candidates.flatMap((payer) => {
    const subscriptions = subscriptionsOf.get(payer.id);
    if (!subscriptions) return [];
    if (isMissing) findings.push(missingCustomer(payer.id, id));
    const isForced = payer.id === forcedId;
    const payments = { billing, subscriptions, memory, isForced, endsNothing: endsNothing || Boolean(isMissing) };
    const { findings: own, ...company } = followCompany(tx, payer, id, payments, isDryRun);
    findings.push(...own);
    return company;
  });

  const ended = [...subscriptionsOf.values()].flat().filter(({ state }) => state === 'ended');
  return {
    id,
    companies,
    findings: findings.map((finding) => ({ ...finding, customerId: id })),
    memory: endsNothing || isMissing ? memory : { ...memory, ended: ended.map((subscription) => subscription.id) },
  };
}

function followCompany(
  tx: TxContext,
  payer: Payer,
  customerId: string,
  payments: Payments,
  isDryRun = false,
): SyncedCompany & Pick<Plan, 'findings'> {
  const { account } = payer;
  const cause = { ...causeOf(tx, null, SYNCED), details: { operation: 'sync' } };
  const { holdings: proposed, ...planned } = plan(deskFor(account, BASE, cause), payments);
  const [before, entries] = [account.current, account.unsavedHistory.length];
  account.amend(proposed, cause);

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
  return { ...planned, companyId, entitlementVersion, holdings, now, changes, edit };
}
