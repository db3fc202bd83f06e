import { sql } from 'kysely';
import { type Services, systemContext } from '../../platform/context.ts';
import { countRows } from '../../platform/database/expressions.ts';
import { repeat, type Stop } from '../../platform/runtime/repeat.ts';
import type { Config } from '../../platform/settings/config.ts';
import { reconcileIfDue } from './daily.ts';
import { readLagSeconds } from './events-store.ts';
import type { Billing } from './provider.ts';
import { syncFreedSlots } from './sync.ts';

const CHECK_FREED_MS = 10_000;
const CHECK_DUE_MS = 60_000;

/** Stripe's SDK is loaded only if there is a key. */
export async function configuredBilling(config: Config): Promise<Billing | undefined> {
  const { STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET, STRIPE_API_URL, STRIPE_GRACE_DAYS: graceDays } = config;
  if (!STRIPE_SECRET_KEY) return undefined;
  const { stripeProvider } = await import('./stripe/stripe.ts');
  return { provider: stripeProvider(STRIPE_SECRET_KEY, STRIPE_WEBHOOK_SECRET, STRIPE_API_URL), graceDays };
}

/** Starts the syncs that run on a timer, rather than after an event from the provider. */
export function startBillingUpkeep(services: Services, billing: Billing): Stop[] {
  return [
    repeat(services, 'syncing freed slots', CHECK_FREED_MS, (signal) =>
      syncFreedSlots(systemContext(services, 'syncBilling'), billing, signal),
    ),
    repeat(services, 'reconcile', CHECK_DUE_MS, (signal) => reconcileIfDue(services, billing, signal)),
  ];
}

export function measureBilling({ metrics, database: { queries } }: Services): void {
  metrics.gauge('billing_lag_seconds', 'How long the oldest unfinished event has waited.', [], async (gauge) =>
    gauge.set(await readLagSeconds(queries)),
  );
  metrics.gauge('billing_differences_open', 'Differences from the payment provider.', [], async (gauge) =>
    gauge.set(await countRows(queries, sql`from billing_differences`)),
  );
}
