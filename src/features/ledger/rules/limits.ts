import { compareText } from '../../../platform/objects.ts';
import { compareInstants, type Instant } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import { type Catalog, findById } from '../../catalog/model.ts';
import { type Resource, type Rule, UNLIMITED } from '../../catalog/resources.ts';
import { productOf, type Term } from './terms.ts';

/** A company's limit for one resource. It is stored beside the version as JSON. */
export interface Limit {
  resourceId: Uuid;
  /** Null is unlimited. */
  limit: number | null;
  /** The start of the first term that gave the resource. Quota periods count from it for good. */
  anchor: Instant;
}

export interface Contribution {
  term: Term;
  resourceKey: string;
  /** Already multiplied by the quantity. */
  value: number;
}

const KINDS_IN_ORDER = ['package', 'addon', 'grant'];

/** What each term in force gives, in the order in which they came into force. */
export function contributionsOf(terms: readonly Term[], catalog: Catalog): Contribution[] {
  return terms
    .filter((term) => term.inForceSince && rulesOf(term, catalog).length > 0)
    .sort(
      (a, b) =>
        compareInstants(a.inForceSince, b.inForceSince) ||
        KINDS_IN_ORDER.indexOf(a.kind) - KINDS_IN_ORDER.indexOf(b.kind) ||
        compareText(a.key, b.key),
    )
    .flatMap((term) =>
      rulesOf(term, catalog).map(({ resourceKey, value, perUnit }) => ({
        term,
        resourceKey,
        value: perUnit && value !== UNLIMITED ? capped(value * term.quantity) : value,
      })),
    );
}

/** The limits that terms give. A resource that the company once had stays, at zero, to keep its anchor. */
export function resolveLimits(terms: readonly Term[], catalog: Catalog, previous: readonly Limit[]): readonly Limit[] {
  const contributions = contributionsOf(terms, catalog);
  if (contributions.length + previous.length === 0) return previous;

  const limits = new Map(previous.map((known): [Uuid, Limit] => [known.resourceId, { ...known, limit: 0 }]));
  for (const resource of catalog.resource.values()) {
    const own = contributions.filter(({ resourceKey }) => resourceKey === resource.key);
    const [firstStart] = own.map(({ term }) => term.startsAt ?? term.inForceSince).sort(compareInstants);
    if (!firstStart) continue;
    const anchor = limits.get(resource.id)?.anchor ?? firstStart;
    limits.set(resource.id, {
      resourceId: resource.id,
      limit: stack(
        resource,
        own.map(({ value }) => value),
      ),
      anchor,
    });
  }
  return [...limits.values()];
}

export interface LimitChange {
  resourceKey: string;
  /** Zero if the company did not have the resource. Null is unlimited. */
  before: number | null;
  after: number | null;
}

/** It expects `after` to have been resolved from `before`, which keeps their order. */
export function limitChanges(before: readonly Limit[], after: readonly Limit[], catalog: Catalog): LimitChange[] {
  return after.flatMap(({ resourceId, limit }, index) => {
    const old = before[index];
    if (old?.limit === limit) return [];
    return {
      resourceKey: findById(catalog.resource, resourceId)?.key ?? resourceId,
      before: old ? old.limit : 0,
      after: limit,
    };
  });
}

function rulesOf(term: Term, catalog: Catalog): readonly Rule[] {
  return term.pinnedRules ?? productOf(term, catalog)?.rules ?? [];
}

function stack({ stacking }: Resource, values: number[]): number | null {
  const counted = stacking === 'replace' ? values.slice(-1) : values;
  if (counted.includes(UNLIMITED)) return null;
  return stacking === 'additive' ? capped(counted.reduce((sum, value) => sum + value, 0)) : Math.max(...counted);
}

function capped(amount: number): number {
  return Math.min(amount, Number.MAX_SAFE_INTEGER);
}
