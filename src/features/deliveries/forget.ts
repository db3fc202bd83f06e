import { sql } from 'kysely';
import type { TxContext } from '../../platform/context.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { SHARED_SCHEMA } from './queue.ts';
import { COMPANY_ID, jobsIn, usableQueues } from './upkeep.ts';

/**
 * Drops a company's deliveries that could say who it is: a mail server's refusal quotes the address,
 * and a billing difference has the customer. Its other webhooks hold only ids, and still go out.
 */
export async function forgetDeliveries({ db, services }: TxContext, companyId: Uuid): Promise<void> {
  const isTelling = (task: string) => sql`
    ${COMPANY_ID} = ${companyId} and (${sql.ref(task)} = 'email' or payload -> 'event' ->> 'type' like 'billing.%')`;
  await sql`delete from failed_deliveries where ${isTelling('task')}`.execute(db);
  await sql`update failed_deliveries set last_error = 'erased' where ${COMPANY_ID} = ${companyId}`.execute(db);
  for (const schema of await usableQueues(db, [services.outbox.schema, SHARED_SCHEMA])) {
    await sql`
      delete from ${sql.id(schema, '_private_jobs')}
      where id in (select jobs.id from ${jobsIn(schema)} where ${isTelling('identifier')})`.execute(db);
  }
}
