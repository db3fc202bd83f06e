import { without } from '../../../../../src/platform/values/objects.ts';
import { compareInstants, type Instant } from '../../../../../src/platform/values/time.ts';
import { ageGrant } from './advance.ts';
import type { Holdings } from './holdings.ts';
import { stepsOf } from './schedule.ts';
import { hasPassed, isLive } from './terms.ts';

/** Holdings as they will be at `at`, and when they last changed. Undefined if they do not change by then. */
export function project(holdings: Holdings, at: Instant): { holdings: Holdings; changedAt: Instant } | undefined {
  const steps = stepsOf(holdings).filter((step) => hasPassed(step.at, at));
  const changes = steps.filter(
    (step, index) => without(step.holdings.terms, (steps[index - 1]?.holdings ?? holdings).terms).length > 0,
  );
  const grantChanges = holdings.grants
    .filter(isLive)
    .flatMap(({ startsAt, endsAt, inForceSince }) => (inForceSince ? [endsAt] : [startsAt, endsAt]))
    .filter((instant) => hasPassed(instant, at));
  const changedAt = [...changes.map((step) => step.at), ...grantChanges].sort(compareInstants).at(-1);
  if (!changedAt) return undefined;
  const grants = holdings.grants.map((grant) => ageGrant(grant, at));
  return { changedAt, holdings: { ...(steps.at(-1)?.holdings ?? holdings), grants } };
}
