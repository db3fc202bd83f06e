import { sql } from 'kysely';
import { type Services, systemContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import type { Config } from '../../platform/settings/config.ts';
import { keepRunning } from '../deliveries/runner.ts';
import { countDifferences } from './differences-store.ts';
import { readLagSeconds } from './events-store.ts';
import { SYNC_TASK, syncTask } from './inbox.ts';
import type { Billing } from './provider.ts';
import { reconcile } from './reconcile.ts';

const CONCURRENT_SYNCS = 4;
const CHECK_DUE_MS = 60_000;

/** Stripe's SDK is loaded only if there is a key. */
export async function configuredBilling(config: Config): Promise<Billing | undefined> {
  const { STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET, STRIPE_API_URL, STRIPE_GRACE_DAYS: graceDays } = config;
  if (!STRIPE_SECRET_KEY) return undefined;
  const { stripeProvider } = await import('./stripe/stripe.ts');
  return { provider: stripeProvider(STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET, STRIPE_API_URL), graceDays };
}

export function startBillingWorkers(services: Services, directUrl: string, billing: Billing): Stop[] {
  return [
    keepRunning(services, directUrl, {
      task: SYNC_TASK,
      concurrency: CONCURRENT_SYNCS,
      handler: (signal) => syncTask(services, billing, signal),
    }),
    repeat(services.log, 'reconcile', CHECK_DUE_MS, (signal) => reconcileIfDue(services, billing, signal)),
  ];
}

/** One worker gets each day's run, and one that fails is due again in an hour. The first day is for setting up. */
async function reconcileIfDue(services: Services, billing: Billing, signal: AbortSignal): Promise<void> {
  const context = systemContext(services);
  const provider = billing.provider.name;
  const tomorrow = sql`insert into billing_reconciliations values (${provider}, ${NOW} + interval '1 day') on conflict (provider)`;
  await sql`${tomorrow} do nothing`.execute(context.db);
  const { numAffectedRows: isOurs } = await sql`
    update billing_reconciliations set due_at = ${NOW} + interval '1 hour'
    where provider = ${provider} and due_at <= ${NOW}`.execute(context.db);
  if (!isOurs) return;

  const { refusal, ...tally } = await reconcile(context, billing, { signal });
  await sql`${tomorrow} do update set due_at = excluded.due_at`.execute(context.db);
  services.log[refusal ? 'error' : 'info'](tally, refusal ?? 'reconciled');
}

export function measureBilling({ metrics, database: { queries } }: Services): void {
  metrics.gauge('billing_lag_seconds', 'How long the oldest unfinished event has waited.', [], async (gauge) =>
    gauge.set(await readLagSeconds(queries)),
  );
  metrics.gauge('billing_differences_open', 'Differences from the payment provider.', [], async (gauge) =>
    gauge.set(await countDifferences(queries)),
  );
}
