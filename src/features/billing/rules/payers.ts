import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Holdings } from '../../ledger/model/holdings.ts';
import type { Customer, Subscription } from '../provider.ts';
import { ambiguousCompany, type Finding, namesAnother, unknownCustomer } from './differences.ts';

interface Candidate {
  id: Uuid;
  customerId: string | null;
  draft: Holdings;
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
    (candidate) =>
      candidate.customerId === customer.id ||
      (!candidate.customerId && named.some((other) => other?.id === candidate.id)),
  );

  const subscriptionsOf = new Map(linked.map(({ id }): [Uuid, Subscription[]] => [id, []]));
  const findings: Finding[] = [];
  for (const subscription of customer.subscriptions) {
    const holdsIt = ({ draft }: Candidate) => draft.terms.some((term) => term.externalReference === subscription.id);
    const payer =
      linked.length === 1
        ? linked[0]
        : (linked.find((company) => company.id === namedBy(subscription)?.id) ?? linked.find(holdsIt));
    if (payer) subscriptionsOf.get(payer.id)?.push(subscription);
    if (subscription.state === 'ended' || subscription.state === 'pending') continue;
    const other = namedBy(subscription);
    if (!payer)
      findings.push(linked.length > 0 ? ambiguousCompany(subscription) : unknownCustomer(subscription, other?.id));
    else if (other && other.id !== payer.id) findings.push(namesAnother(payer.id, subscription, other.id));
  }
  return { subscriptionsOf, findings };
}
