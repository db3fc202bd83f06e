import { plan } from '../../../src/features/billing/rules/plan.ts';
import { Account } from '../../../src/features/ledger/model/account.ts';
import { firstHead } from '../../../src/features/ledger/model/head.ts';
import { causeOf } from '../../../src/features/ledger/model/history.ts';
import { inReadingOrder, NO_HOLDINGS } from '../../../src/features/ledger/model/holdings.ts';
import { operate } from '../../../src/features/subscriptions/operations/operate.ts';
import { OPERATIONS } from '../../../src/features/subscriptions/operations/table.ts';
import { upsertCompanyAddon, upsertSubscription } from '../../../src/features/subscriptions/upserts/upsert.ts';

export const ACTOR = { caller: { name: 'test' }, changedBy: 'staff', isQuiet: false };
export const BILLING = { graceDays: 3, provider: { name: 'stripe', isSubscriptionId: (id) => id.startsWith('sub_') } };

/** Gives one instruction to an account, as the API would. */
export function instruct(account, { do: name, body }) {
  if (name in OPERATIONS) return operate(account, ACTOR, OPERATIONS[name], body);
  if (name === 'upsert') return (body.addonKey ? upsertCompanyAddon : upsertSubscription)(account, ACTOR, body);
  if (name === 'repair') return account.repair(causeOf(ACTOR));
  if (name !== 'sync') return undefined;
  const cause = causeOf(ACTOR, { source: 'billing_sync' });
  const planned = plan(account.draft(null, cause), { billing: BILLING, ...body });
  account.amend(planned.holdings, cause, { isExemptFromLimits: true });
  return planned;
}

/** A company that is kept in memory. Like the store, it gives each call a newly opened account. */
export class Company {
  holdings = NO_HOLDINGS;
  archived = [];
  history = [];
  snapshots = [];

  constructor(createdAt) {
    this.head = firstHead('00000000-0000-4000-8000-000000000001', createdAt, {
      companyCreatedAt: createdAt,
      companyStatus: 'active',
    });
  }

  open(moment) {
    return new Account({ head: this.head, holdings: this.holdings }, moment);
  }

  save({ head, holdings, history, snapshots = [] }) {
    this.head = head;
    this.history.push(...history);
    this.snapshots.push(...snapshots);
    this.archived.push(...holdings.archived);
    const terms = inReadingOrder(holdings.terms);
    this.holdings = JSON.parse(JSON.stringify({ ...holdings, terms, archived: [] }));
  }
}
