import type { z } from 'zod';
import type { BillingInterval, Catalog, Product, ProductKind } from '../../../../../src/features/catalog/model.ts';
import type { Rule } from '../../../../../src/features/catalog/resources.ts';
import { invalid } from '../../../../../src/platform/errors.ts';
import type { StoredRow } from '../../../../../src/platform/graphql/common-fields.ts';
import { choice } from '../../../../../src/platform/input/fields.ts';
import { type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';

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

export interface Price {
  priceMinor: number;
  currency: string | null;
  billingInterval: BillingInterval | null;
}

interface CommonTerm extends StoredRow, Pins {
  companyId: Uuid;
  /** The key of the product, or the id of the grant. */
  key: string;
  startsAt: Instant | null;
  /** When access ends, unless a move comes first. */
  endsAt: Instant | null;
  /** When the ledger last saw it come into force. Null while it is not. */
  inForceSince: Instant | null;
}

/** What a term has beyond the columns of its row. It is stored as JSON, without what is at its default. */
export interface Details {
  /** For a trial with nothing bought after it, the end of the trial. Null is open. */
  paidUntil: Instant | null;
  /** `paidUntil` with the grace. A cancellation brings `endsAt` forward, and leaves this to go back to. */
  expiresAt: Instant | null;
  /** The day of the month that `periods` aim for. Null is that of `paidUntil`. */
  billingDay: number | null;
  price: Price | null;
  /** It outlasts a pause, which the status does not. */
  isTrial: boolean;
  /** When a trial becomes active. Null if nothing is bought after it. */
  activeFrom: Instant | null;
  /** Whether the company has had a trial of this product, in this term or an earlier one. */
  hadTrial: boolean;
  /** It waits under a trial of another term, and comes back when that ends. */
  isCovered: boolean;
  /** True when an operation paused it. An upsert's pause outlasts the end. */
  expiresPaused: boolean;
  /** When its status or quantity last changed. Null is at its start. */
  phaseSince: Instant | null;
  /** The start sent by an upsert that renewed it while booked, so that a repeat is not read as postponing it. */
  renewedFrom: Instant | null;
}

/** One purchase. */
export interface ProductTerm extends CommonTerm, Details {
  kind: ProductKind;
  /** The company's row for the product, which all its terms share. */
  rowId: Uuid;
  status: TermStatus;
  quantity: number;
  source: string | null;
  externalReference: string | null;
}

export interface GrantTerm extends CommonTerm {
  kind: 'grant';
  status: 'active' | 'expired' | 'revoked';
}

/** A term is never changed in place. */
export type Term = ProductTerm | GrantTerm;

export function defaultDetails(endsAt: Instant | null): Details {
  return {
    paidUntil: endsAt,
    expiresAt: endsAt,
    billingDay: null,
    price: null,
    isTrial: false,
    activeFrom: null,
    hadTrial: false,
    isCovered: false,
    expiresPaused: false,
    phaseSince: null,
    renewedFrom: null,
  };
}

export function productOf(term: Term, catalog: Catalog): Product | undefined {
  return term.kind === 'grant' ? undefined : catalog[term.kind].get(term.key);
}

export function termsOf(terms: readonly ProductTerm[], { kind, key }: Pick<Product, 'kind' | 'key'>): ProductTerm[] {
  return terms.filter((term) => term.key === key && term.kind === kind);
}

export function checkWindow({ startsAt, endsAt }: Partial<Pick<Term, 'startsAt' | 'endsAt'>>): void {
  if (startsAt && endsAt && isBefore(endsAt, startsAt))
    throw invalid(`startsAt (${startsAt}) must not be after endsAt (${endsAt})`);
}

export function isLive({ status }: Pick<Term, 'status'>): boolean {
  return status === 'active' || status === 'trial';
}

export const HELD_STATUSES: Term['status'][] = ['active', 'trial', 'paused'];

/** In force, booked, covered or paused. It expects a settled term, so no live one has expired unseen. */
export function isHeld({ status }: Pick<Term, 'status'>): boolean {
  return HELD_STATUSES.includes(status);
}

export function isBooked(term: ProductTerm): boolean {
  return isLive(term) && !term.inForceSince && !term.isCovered;
}

export function isBareTrial({ isTrial, activeFrom }: ProductTerm): boolean {
  return isTrial && !activeFrom;
}

/** `isTrial` alone cannot tell, since a paused term keeps it past the trial's end. */
export function isOnTrial({ isTrial, activeFrom }: ProductTerm, at: Instant): boolean {
  return isTrial && !hasPassed(activeFrom, at);
}

export function hasStarted({ startsAt }: Pick<Term, 'startsAt'>, at: Instant): boolean {
  return startsAt === null || hasPassed(startsAt, at);
}

export function hasExpired({ expiresAt }: ProductTerm, at: Instant): boolean {
  return hasPassed(expiresAt, at);
}

/** Null, an open end, never passes. */
export function hasPassed(instant: Instant | null, at: Instant): boolean {
  return instant !== null && !isBefore(at, instant);
}

/** The term with the status that it has when it is in force at `at`. */
export function asLive(term: ProductTerm, at: Instant): ProductTerm {
  const live = { ...term, isCovered: false, expiresPaused: false };
  return isOnTrial(term, at)
    ? { ...live, status: 'trial' }
    : { ...live, status: 'active', isTrial: false, activeFrom: null };
}

/** The term once it is no longer held. */
export function asEnded(term: ProductTerm, status: TermStatus): ProductTerm {
  return { ...term, status, endsAt: term.expiresAt, inForceSince: null, isCovered: false, expiresPaused: false };
}

/** When a term that is no longer held ended. One that was switched off did when it was last written. */
export function endOf({ status, endsAt, updatedAt }: Term): Instant {
  return status === 'expired' && endsAt && hasPassed(endsAt, updatedAt) ? endsAt : updatedAt;
}
