import type { Instant } from '../../../platform/values/time.ts';
import type { View } from './head.ts';
import { type Entitlements, resolve } from './resolve.ts';
import { holdingsAt } from './schedule.ts';

/** What a company will own at a future instant, if nobody changes anything. */
export function foresee({ companyId, updatedAt, owned, holdings, catalog }: View, at: Instant): Entitlements {
  const future = holdingsAt(holdings, at);
  const changes = future && { updatedAt: future.changedAt, owned: resolve(future.holdings, catalog) };
  return { companyId, updatedAt, owned, ...changes, at, entitlementVersion: null };
}
