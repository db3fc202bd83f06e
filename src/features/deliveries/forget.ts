import { sql } from 'kysely';
import type { TxContext } from '../../platform/context.ts';
import { companyOf, type Delivery } from '../../platform/events.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { COMPANY_ID, queuesInUse } from './delivery-jobs.ts';

/** For a delivery that was under way during an erasure. The lock orders what is stored next against one. */
export async function isForgotten({ db }: TxContext, task: string, { event }: Delivery): Promise<boolean> {
  const companyId = companyOf(event);
  if (!companyId || !(task === 'email' || event.type.startsWith('billing.'))) return false;
  const company = await db
    .selectFrom('companies')
    .select('erasedAt')
    .where('id', '=', companyId)
    .forShare()
    .executeTakeFirst();
  return Boolean(company?.erasedAt);
}

/**
 * Drops a company's deliveries that could say who it is: a mail server's refusal quotes the address,
 * and a billing difference has the customer. Its other webhooks hold only ids, and still go out.
 */
export async function forgetDeliveries({ db, services }: TxContext, companyId: Uuid): Promise<void> {
  const isTelling = sql`${COMPANY_ID} = ${companyId} and (task = 'email' or payload -> 'event' ->> 'type' like 'billing.%')`;
  await sql`delete from failed_deliveries where ${isTelling}`.execute(db);
  for (const queue of await queuesInUse(services, db)) await queue.remove(db, isTelling);
}
