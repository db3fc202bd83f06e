import { compareInstants, earlierEnd, endsBefore, type Instant, notBefore } from '../../../platform/values/time.ts';
import { grantsOf } from './holdings.ts';
import { phasesOf, stepsOf } from './schedule.ts';
import { type Basis, fallbackSourceOf, lacksPackage, type Source } from './sources.ts';
import { isHeld, isLive } from './term.ts';

/** A stretch of time in which a source gives what it has. Its end is exclusive. */
export interface Span {
  source: Source;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** When each source will give from now on, if nobody changes anything. They are in order of their starts. */
export function spansOf(view: Basis & { now: Instant }): Span[] {
  const { holdings, now } = view;
  const stretches = [{ at: now, holdings }, ...stepsOf(holdings)].map((step, index, steps) => ({
    holdings: step.holdings,
    startsAt: step.at,
    endsAt: steps[index + 1]?.at ?? null,
  }));
  const terms = phasesOf(holdings, now).flatMap(({ term, ...dates }) =>
    isLive(term) ? { source: term, ...dates } : [],
  );
  const fallback = stretches.flatMap(({ holdings, ...dates }) => {
    const source = fallbackSourceOf({ ...view, holdings });
    return source ? { source, ...dates } : [];
  });
  const grants = grantsOf(holdings)
    .filter(isHeld)
    .flatMap((grant): Span[] => {
      if (!grant.requiresPackage) return [{ source: grant, startsAt: grant.startsAt, endsAt: grant.endsAt }];
      return stretches
        .filter((stretch) => !lacksPackage(grant, stretch.holdings))
        .map(({ startsAt, endsAt }) => ({
          source: grant,
          startsAt: notBefore(startsAt, grant.startsAt),
          endsAt: earlierEnd(endsAt, grant.endsAt),
        }))
        .filter(({ startsAt, endsAt }) => endsBefore(startsAt, endsAt));
    });
  return [...terms, ...fallback, ...grants].sort((a, b) => compareInstants(a.startsAt, b.startsAt));
}
