import { compareText, groupBy } from '../../../platform/values/objects.ts';
import { compareInstants } from '../../../platform/values/time.ts';
import { UNLIMITED } from '../../catalog/resources.ts';
import { type Basis, isFallbackSource, rulesOf, type Source, sourcesOf } from './sources.ts';

/** What one source gives of one resource. */
export interface Contribution {
  source: Source;
  resourceKey: string;
  /** Already multiplied by the quantity. */
  value: number;
  oneTime: boolean;
  override: boolean;
}

const KINDS_IN_ORDER = ['package', 'addon', 'grant'];

/** By resource key, each in the order in which the sources came into force. The fallback counts as the earliest. */
export function contributionsOf(basis: Basis): Map<string, Contribution[]> {
  const { catalog } = basis;
  const contributions = sourcesOf(basis)
    .filter((source) => rulesOf(source, catalog).length > 0)
    .sort(
      (a, b) =>
        Number(isFallbackSource(b)) - Number(isFallbackSource(a)) ||
        compareInstants(a.inForceSince, b.inForceSince) ||
        KINDS_IN_ORDER.indexOf(a.kind) - KINDS_IN_ORDER.indexOf(b.kind) ||
        compareText(a.key, b.key),
    )
    .flatMap((source) =>
      rulesOf(source, catalog).map(({ resourceKey, value, perUnit, oneTime = false, override = false }) => ({
        source,
        resourceKey,
        value: perUnit && value !== UNLIMITED && source.kind !== 'grant' ? capped(value * source.quantity) : value,
        oneTime,
        override,
      })),
    );
  return groupBy(contributions, ({ resourceKey }) => resourceKey);
}

/**
 * Of one resource's contributions, those that count. The last override takes the place of the package's rule and of
 * any other override. It comes last, so that it also wins where the latest source replaces the others.
 */
export function afterOverrides(contributions: Contribution[]): Contribution[] {
  const winner = contributions
    .filter(({ override }) => override)
    .sort(({ source: a }, { source: b }) => laterGrantLast(a, b))
    .at(-1);
  if (!winner) return contributions;
  return [...contributions.filter(({ source, override }) => source.kind !== 'package' && !override), winner];
}

function laterGrantLast(a: Source, b: Source): number {
  if (a.kind !== 'grant' || b.kind !== 'grant') return 0;
  return compareInstants(a.startsAt ?? a.createdAt, b.startsAt ?? b.createdAt) || a.givenAtVersion - b.givenAtVersion;
}

export function capped(amount: number): number {
  return Math.min(amount, Number.MAX_SAFE_INTEGER);
}
