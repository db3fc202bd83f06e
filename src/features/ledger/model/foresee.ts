import { changedItems, without } from '../../../platform/values/objects.ts';
import { compareInstants, hasPassed, type Instant } from '../../../platform/values/time.ts';
import type { View } from './head.ts';
import type { Holdings } from './holdings.ts';
import { type Entitlements, type Loss, modulesGiven, resolve } from './resolve.ts';
import { stamped } from './revise.ts';
import { holdingsAt, stepsOf } from './schedule.ts';
import { isHeld } from './term.ts';

/** What a company will own at a future instant, if nobody changes anything. */
export function foresee(view: View, at: Instant): Entitlements {
  const { companyId, holdings } = view;
  const changedAt = lastChangeBy(holdings, at);
  const owned = changedAt ? resolve({ ...view, holdings: holdingsAt(holdings, at) }) : view.owned;
  return { companyId, updatedAt: changedAt ?? view.updatedAt, owned, at, entitlementVersion: null };
}

/** The holdings at a future instant, stamped as settling would stamp them, since an end is read from that stamp. */
export function foreseeHoldings({ holdings }: View, at: Instant): Holdings {
  const then = holdingsAt(holdings, at);
  return {
    ...then,
    terms: stamped(holdings.terms, then.terms, at),
    overlays: stamped(holdings.overlays, then.overlays, at),
  };
}

/** The modules that products and the fallback will stop giving up to `at`, oldest first. */
export function foreseeLosses(view: View, at: Instant): Loss[] {
  const steps = stepsOf(view.holdings).filter((step) => hasPassed(step.at, at));
  return steps.flatMap((step, index) => {
    const before = steps[index - 1]?.holdings ?? { ...view.holdings, overlays: [] };
    const lost = without(
      modulesGiven({ ...view, holdings: before }),
      modulesGiven({ ...view, holdings: step.holdings }),
    );
    const causes = changedItems(before.terms, step.holdings.terms).map(({ key }) => key);
    return lost.map((moduleKey) => ({ moduleKey, at: step.at, causes }));
  });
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
