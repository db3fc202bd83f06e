import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Customer, Subscription } from '../provider.ts';
import { ambiguousCompany, type Finding, unknownCustomer } from './differences.ts';

export interface Candidate {
  id: Uuid;
  customerId: string | null;
  /** The external references of its terms. */
  references: (string | null)[];
}

export interface Payers {
  /** The companies that have the customer or gain it now, with the subscriptions of each. */
  subscriptionsOf: Map<Uuid, Subscription[]>;
  findings: Finding[];
}

/** The companies that a customer's subscriptions and checkouts name. */
export function companiesNamed({ subscriptions, checkouts }: Customer): Uuid[] {
  return [...subscriptions, ...checkouts].flatMap(({ companyId }) => companyId ?? []);
}

/** Says which company each subscription is for. A company that has another customer never gains this one. */
export function findPayers(customer: Customer, candidates: Candidate[]): Payers {
  const byId = (id: Uuid | null | undefined) => candidates.find((candidate) => candidate.id === id);
  const namedBy = ({ id, companyId }: Subscription) =>
    byId(companyId) ?? byId(customer.checkouts.find(({ subscriptionId }) => subscriptionId === id)?.companyId);
  const named = [
    ...customer.subscriptions.filter(({ state }) => state !== 'ended').map(namedBy),
    ...customer.checkouts.filter(({ subscriptionId }) => !subscriptionId).map(({ companyId }) => byId(companyId)),
  ];
  const linked = candidates.filter(
    (candidate) => candidate.customerId === customer.id || (!candidate.customerId && named.includes(candidate)),
  );

  const subscriptionsOf = new Map(linked.map(({ id }): [Uuid, Subscription[]] => [id, []]));
  const findings: Finding[] = [];
  for (const subscription of customer.subscriptions) {
    const payer =
      linked.find((company) => company === namedBy(subscription) || linked.length === 1) ??
      linked.find(({ references }) => references.includes(subscription.id));
    if (payer) subscriptionsOf.get(payer.id)?.push(subscription);
    else if (subscription.state === 'ended' || subscription.state === 'pending') continue;
    else if (linked.length > 0) findings.push(ambiguousCompany(subscription));
    else findings.push(unknownCustomer(subscription, namedBy(subscription)?.id));
  }
  return { subscriptionsOf, findings };
}
