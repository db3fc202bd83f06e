import { changedItems } from '../../../platform/values/objects.ts';
import { compareInstants, hasPassed, type Instant } from '../../../platform/values/time.ts';
import type { View } from './head.ts';
import type { Holdings } from './holdings.ts';
import { type Entitlements, resolve } from './resolve.ts';
import { holdingsAt, stepsOf } from './schedule.ts';
import { isHeld } from './term.ts';

/** What a company will own at a future instant, if nobody changes anything. */
export function foresee(view: View, at: Instant): Entitlements {
  const { companyId, holdings } = view;
  const changedAt = lastChangeBy(holdings, at);
  const owned = changedAt ? resolve({ ...view, holdings: holdingsAt(holdings, at) }) : view.owned;
  return { companyId, updatedAt: changedAt ?? view.updatedAt, owned, at, entitlementVersion: null };
}

function lastChangeBy(holdings: Holdings, at: Instant): Instant | null | undefined {
  const termChanges = stepsOf(holdings)
    .filter(
      (step, index, steps) =>
        changedItems((steps[index - 1]?.holdings ?? holdings).terms, step.holdings.terms).length > 0,
    )
    .map((step) => step.at);
  const overlayChanges = holdings.overlays
    .filter(isHeld)
    .flatMap(({ startsAt, endsAt, inForceSince }) => (inForceSince ? [endsAt] : [startsAt, endsAt]));
  return [...termChanges, ...overlayChanges]
    .filter((instant) => hasPassed(instant, at))
    .sort(compareInstants)
    .at(-1);
}
