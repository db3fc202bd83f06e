import type { Instant } from './values/time.ts';
import type { Uuid } from './values/uuid.ts';

export interface TermNews {
  key: string;
  status: string;
  isInForce: boolean;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** Events wait in the database and go out in webhooks, so they hold no personal data, and only ever gain fields. */
interface DataOf {
  'entitlements.changed': {
    companyId: Uuid;
    entitlementVersion: number;
    modulesGained: string[];
    modulesLost: string[];
  };
  'company.created': { companyId: Uuid; status: string; createdSource: string };
  'company.status_changed': { companyId: Uuid; previousStatus: string; status: string };
  'company.erased': { companyId: Uuid };
  'catalog.changed': { entityType: string; id: Uuid; key: string; action: 'created' | 'updated' | 'deleted' };
  'billing.difference_opened': {
    id: Uuid;
    kind: string;
    provider: string;
    customerId: string;
    subscriptionId: string | null;
    companyId: Uuid | null;
  };
  /** For email only. */
  'terms.changed': { companyId: Uuid; kind: 'package' | 'addon'; terms: TermNews[] };
}

export type CoreEvent = {
  [Type in keyof DataOf]: { type: Type; timestamp: Instant; data: DataOf[Type] };
}[keyof DataOf];

export function companyOf({ data }: CoreEvent): Uuid | null {
  return 'companyId' in data ? data.companyId : null;
}

/** A queued job's payload. */
export interface Delivery {
  /** The same on every attempt, so that a receiver can drop repeats. */
  eventId: Uuid;
  event: CoreEvent;
}
