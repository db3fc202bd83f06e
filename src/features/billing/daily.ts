import { sql } from 'kysely';
import { type Services, systemContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import type { Billing } from './provider.ts';
import { reconcile } from './reconcile.ts';

const TOMORROW = sql`${NOW} + interval '1 day'`;

/** One worker gets each day's run, and a run that fails is due again in an hour. The first day is for setting up. */
export async function reconcileIfDue(services: Services, billing: Billing, signal: AbortSignal): Promise<void> {
  const context = systemContext(services, 'reconcile');
  const provider = billing.provider.name;
  await sql`insert into billing_reconciliations values (${provider}, ${TOMORROW}) on conflict do nothing`.execute(
    context.db,
  );
  const { numAffectedRows: isOurs } = await sql`
    update billing_reconciliations set due_at = ${NOW} + interval '1 hour'
    where provider = ${provider} and due_at <= ${NOW}`.execute(context.db);
  if (!isOurs) return;

  const { refusal, ...totals } = await reconcile(context, billing, { signal });
  await sql`update billing_reconciliations set due_at = ${TOMORROW} where provider = ${provider}`.execute(context.db);
  services.log[refusal ? 'error' : 'info'](totals, refusal ?? 'reconciled');
}
