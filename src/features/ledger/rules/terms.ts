import { randomUUID } from 'node:crypto';
import type { z } from 'zod';
import { invalid } from '../../../platform/errors.ts';
import { choice } from '../../../platform/fields.ts';
import type { StoredRow } from '../../../platform/graphql/common-fields.ts';
import { type Instant, isBefore } from '../../../platform/time.ts';
import type { Uuid } from '../../../platform/uuid.ts';
import type { Catalog, Product, ProductKind } from '../../catalog/model.ts';
import type { Rule } from '../../catalog/resources.ts';

export const termStatus = choice('SubscriptionStatus', 'The status of a subscription or a company add-on.', {
  active: 'In force between its start and its end.',
  trial: 'In force between its start and its end, as a trial.',
  paused: 'Not in force, but still held, so it can be resumed.',
  inactive: 'Switched off, or superseded by another package.',
  cancelled: 'Cancelled.',
  expired: 'Its end has passed.',
});

export type TermStatus = z.output<typeof termStatus>;

export const termKind = choice('OriginKind', 'The kinds of thing that give a company entitlements.', {
  package: 'A base package.',
  addon: 'An add-on.',
  grant: 'A grant.',
});

/** What a term gives in place of what its product gives today. A grant has nothing else. */
export interface Pins {
  pinnedModuleKeys: string[] | null;
  pinnedRules: Rule[] | null;
}

export const UNPINNED: Pins = { pinnedModuleKeys: null, pinnedRules: null };

interface CommonTerm extends StoredRow, Pins {
  companyId: Uuid;
  /** The key of the product, or the id of the grant. */
  key: string;
  startsAt: Instant | null;
  endsAt: Instant | null;
  quantity: number;
  source: string | null;
  externalReference: string | null;
  /** When the ledger last saw it come into force. Null while it is not. */
  inForceSince: Instant | null;
  /** The add-ons that a package ends when it comes into force. */
  dropsAddonKeys: string[] | null;
}

export interface ProductTerm extends CommonTerm {
  kind: ProductKind;
  status: TermStatus;
}

export interface GrantTerm extends CommonTerm {
  kind: 'grant';
  status: 'active' | 'expired' | 'revoked';
}

/** A company's row for one package, add-on or grant. A term is never changed in place. */
export type Term = ProductTerm | GrantTerm;

export function blankTerm(companyId: Uuid, now: Instant): Omit<CommonTerm, 'key'> {
  return {
    id: randomUUID(),
    companyId,
    startsAt: null,
    endsAt: null,
    quantity: 1,
    source: null,
    externalReference: null,
    inForceSince: null,
    dropsAddonKeys: null,
    createdAt: now,
    updatedAt: now,
    ...UNPINNED,
  };
}

export function ofKind(terms: readonly Term[], kind: ProductKind): ProductTerm[] {
  return terms.filter((term): term is ProductTerm => term.kind === kind);
}

export function productOf(term: Term, catalog: Catalog): Product | undefined {
  return term.kind === 'grant' ? undefined : catalog[term.kind].get(term.key);
}

export function checkWindow({ startsAt, endsAt }: Partial<Pick<Term, 'startsAt' | 'endsAt'>>): void {
  if (startsAt && endsAt && isBefore(endsAt, startsAt))
    throw invalid(`startsAt (${startsAt}) must not be after endsAt (${endsAt})`);
}

type Window = Pick<Term, 'status' | 'startsAt' | 'endsAt'>;

export function isLive({ status }: Pick<Term, 'status'>): boolean {
  return status === 'active' || status === 'trial';
}

export function hasStarted({ startsAt }: Pick<Term, 'startsAt'>, at: Instant): boolean {
  return startsAt === null || !isBefore(at, startsAt);
}

export function hasEnded({ endsAt }: Pick<Term, 'endsAt'>, at: Instant): boolean {
  return endsAt !== null && !isBefore(at, endsAt);
}

export function isInForce(term: Window, at: Instant): boolean {
  return isLive(term) && hasStarted(term, at) && !hasEnded(term, at);
}

export function isScheduled(term: Window, at: Instant): boolean {
  return isLive(term) && !hasStarted(term, at);
}

export const HELD_STATUSES: Term['status'][] = ['active', 'trial', 'paused'];

/** In force, scheduled or paused. It expects a term that `advance` has seen, so no live one has ended. */
export function isHeld({ status }: Pick<Term, 'status'>): boolean {
  return HELD_STATUSES.includes(status);
}

/** Replaces the terms that have the same id, and adds the rest. */
export function withTerms(terms: readonly Term[], changed: readonly Term[]): Term[] {
  return [...terms.filter((term) => !changed.some(({ id }) => id === term.id)), ...changed];
}
