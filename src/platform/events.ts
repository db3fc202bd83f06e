import type { TxContext } from './database/transaction.ts';
import type { Instant } from './time.ts';
import type { Uuid } from './uuid.ts';

export interface TermNews {
  key: string;
  status: string;
  isInForce: boolean;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** Events wait in the database and go out in webhooks, so they hold no personal data, and only ever gain fields. */
interface DataOf {
  'entitlements.changed': { companyId: Uuid; entitlementVersion: number };
  'company.created': { companyId: Uuid; status: string; createdSource: string };
  'company.status_changed': { companyId: Uuid; previousStatus: string; status: string };
  'catalog.changed': { entityType: string; id: Uuid; key: string; action: 'created' | 'updated' | 'deleted' };
  /** For email only. */
  'terms.changed': { companyId: Uuid; kind: 'package' | 'addon'; terms: TermNews[] };
}

export type CoreEvent = {
  [Type in keyof DataOf]: { type: Type; timestamp: Instant; data: DataOf[Type] };
}[keyof DataOf];

export interface Outbox {
  /** One for each configured destination. */
  tasks: string[];
  /** Queues events in the transaction that caused them. With no destination they are not even built. */
  publish(tx: TxContext, events: () => CoreEvent[]): Promise<void>;
}
