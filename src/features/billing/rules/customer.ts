import type { Uuid } from '../../../platform/values/uuid.ts';
import type { CompanyStatus } from '../../companies/model.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import type { Billing, Customer } from '../provider.ts';
import { type Finding, missingCustomer } from './differences.ts';
import { arrearsOf, extrasOf, type Memory } from './memory.ts';
import { findPayers } from './payers.ts';
import { type Plan, plan } from './plan.ts';

export interface Payer {
  id: Uuid;
  status: CompanyStatus;
  customerId: string | null;
  draft: Draft;
}

export interface SyncScope {
  /** The company whose slots are handed over, whoever holds them. */
  forcedId?: Uuid;
  endsNothing?: boolean;
}

export interface CustomerPlan<Company> {
  plans: (Plan & { payer: Company })[];
  findings: Finding[];
  memory: Memory;
}

/** Makes a plan for each company that pays as this customer. `candidates` are the companies that are linked to it or named by it. */
export function planCustomer<Company extends Payer>(
  billing: Billing,
  customer: Customer,
  known: Memory,
  candidates: Company[],
  { forcedId, endsNothing = false }: SyncScope,
): CustomerPlan<Company> {
  const { subscriptionsOf, findings } = findPayers(customer, candidates);
  const payers = candidates.filter(({ id }) => subscriptionsOf.has(id));
  if (customer.isMissing) {
    return {
      plans: payers.map((payer) => ({
        payer,
        holdings: payer.draft,
        findings: [],
        synced: 0,
        unpaid: 0,
        spared: [],
      })),
      findings: payers.map(({ id }) => missingCustomer(id, customer.id)),
      memory: known,
    };
  }

  const memory = { ...known, unpaidSince: arrearsOf(customer.subscriptions, known) };
  const plans = payers.map((payer) => {
    const subscriptions = subscriptionsOf.get(payer.id) ?? [];
    return {
      payer,
      ...plan(payer.draft, { billing, subscriptions, memory, isForced: payer.id === forcedId, endsNothing }),
    };
  });
  const ended = [...subscriptionsOf.values()].flat().filter(({ state }) => state === 'ended');
  findings.push(...plans.flatMap((planned) => planned.findings));
  const spared = plans.flatMap((planned) => planned.spared);
  const extras = extrasOf(findings, spared, known);
  return { plans, findings, memory: endsNothing ? memory : { ...memory, extras, ended: ended.map(({ id }) => id) } };
}
