import { z } from 'zod';
import { groupBy } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Subscription } from '../provider.ts';
import type { Finding } from './differences.ts';

/** What Core knows of a customer that the provider no longer says. It is stored as JSON. */
export const memory = z.object({
  /** By subscription: the start of its first unpaid period. */
  unpaidSince: z.record(z.string(), z.string()).default({}),
  /** By subscription: unmapped prices, such as fees, that came without taking the place of a mapped one. */
  extras: z.record(z.string(), z.array(z.string())).default({}),
  /** The subscriptions whose end has been applied. */
  ended: z.array(z.string()).default([]),
});

export type Memory = z.output<typeof memory>;

/** Only a payment ends arrears, so a later period does not start them again. */
export function arrearsOf(subscriptions: Subscription[], { unpaidSince }: Memory): Record<string, Instant> {
  return Object.fromEntries(
    subscriptions.flatMap(({ id, state, items }) => {
      if (state === 'active' || state === 'trial') return [];
      // Of items with different intervals, the item that has just renewed is the item that is unpaid.
      const periodStart = items
        .map((item) => item.periodStart)
        .sort()
        .at(-1);
      const since = unpaidSince[id] ?? (state === 'overdue' && periodStart);
      return since ? [[id, since]] : [];
    }),
  );
}

/** While a subscription's terms are spared, its new unmapped price may be what pays for them. */
export function extrasOf(findings: Finding[], spared: (string | null)[], { extras }: Memory): Memory['extras'] {
  const unmapped = findings.filter(({ kind }) => kind === 'unmapped_price');
  return Object.fromEntries(
    [...groupBy(unmapped, ({ subscriptionId }) => subscriptionId ?? '')].map(([id, own]) => [
      id,
      spared.includes(id) ? (extras[id] ?? []) : own.flatMap(({ detail }) => detail ?? []),
    ]),
  );
}
