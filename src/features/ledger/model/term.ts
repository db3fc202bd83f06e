import type { z } from 'zod';
import { invalid } from '../../../platform/errors.ts';
import type { StoredRow } from '../../../platform/graphql/common-fields.ts';
import { choice } from '../../../platform/input/fields.ts';
import { addDays, earlierEnd, hasPassed, type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { BillingInterval, Catalog, Price, Product, ProductKind } from '../../catalog/model.ts';
import type { Rule } from '../../catalog/resources.ts';
import type { Labels, Owner } from './owner.ts';

export const termStatus = choice('SubscriptionStatus', 'The status of a subscription or a company add-on.', {
  active: 'In force between its start and its end.',
  trial: 'In force between its start and its end, as a trial.',
  paused: 'Not in force, but still held, so it can be resumed.',
  inactive: 'Switched off, or superseded by another package.',
  cancelled: 'Cancelled.',
  expired: 'Its end has passed.',
});

/** What callers see of a term's state. */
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

const STATUS_OF_END = {
  expired: 'expired',
  cancelled: 'cancelled',
  replaced: 'inactive',
  switched_off: 'inactive',
} as const;

export type EndReason = keyof typeof STATUS_OF_END;

/** The fields that only one state uses, as every other state has them. */
export const NO_STATE_FIELDS = { inForceSince: null, expiresPaused: false, endedAt: null, endReason: null } as const;

type Using<Fields> = Omit<typeof NO_STATE_FIELDS, keyof Fields> & Fields;

/** `transitions.ts` has the only functions that change a state. */
export type State =
  | Using<{ state: 'booked' }>
  | Using<{ state: 'in_force'; inForceSince: Instant }>
  | Using<{ state: 'covered' }>
  // An operation's pause ends with the term. A term that an upsert or the billing sync paused does not expire.
  | Using<{ state: 'paused'; expiresPaused: boolean }>
  | Using<{ state: 'ended'; endedAt: Instant; endReason: EndReason }>;

interface CommonFields extends StoredRow {
  companyId: Uuid;
  /** The key of the product, or the id of the grant or block. */
  key: string;
  startsAt: Instant | null;
  /** When access ends, unless a move comes first. */
  endsAt: Instant | null;
}

export interface Purchase extends CommonFields, Pins, Labels, Owner {
  kind: ProductKind;
  /** The company's row for the product. All the product's terms share this id, and the row's `createdAt`. */
  rowId: Uuid;
  quantity: number;
  price: Price | null;
  region: string | null;
  /** The packages that the term was for before its holder was moved. */
  formerKeys: string[] | null;
  /** The interval that `periods` counted in before the holder was moved. */
  formerInterval: BillingInterval | null;
  /** Null is open. For a trial with nothing bought after it, this is the end of the trial. */
  paidUntil: Instant | null;
  /** `paidUntil` with the grace. A cancellation brings `endsAt` forward, and leaves this end to go back to. */
  expiresAt: Instant | null;
  /** The day of the month that `periods` aim for. Null is the day of `paidUntil`. */
  billingDay: number | null;
  isTrial: boolean;
  /** When a trial becomes active. Null if nothing is bought after the trial. */
  activeFrom: Instant | null;
  /** Whether the company has had a trial of this product, in this term or an earlier one. */
  hadTrial: boolean;
  /** When the status or the quantity last changed. Null is at the start. */
  phaseSince: Instant | null;
  /** The start sent by an upsert that renewed a booked term. A repeat of that upsert must not postpone the term. */
  renewedFrom: Instant | null;
}

/** One purchase of a package or an add-on. A term is never changed in place. */
export type ProductTerm = Purchase & State;

export interface GrantTerm extends CommonFields, Pins {
  kind: 'grant';
  status: 'active' | 'expired' | 'revoked';
  inForceSince: Instant | null;
  /** It gives nothing while the company has no package that it has bought. */
  requiresPackage: boolean;
  /** Orders grants that were given at the same instant. */
  givenAtVersion: number;
}

export type Term = ProductTerm | GrantTerm;

/** Stops access, and leaves what was bought as it is. */
export interface Block extends CommonFields {
  kind: 'block';
  status: 'active' | 'expired' | 'lifted';
  inForceSince: Instant | null;
  /** Null blocks the whole company. */
  moduleKeys: string[] | null;
  /** Null once the company is erased. */
  reason: string | null;
  isForSuspension: boolean;
  createdBy: string;
}

/** What lies over the slots from a start to an end. Time treats grants and blocks alike. */
export type Overlay = GrantTerm | Block;

export type TermOrBlock = Term | Block;

export function isPurchase(item: TermOrBlock): item is ProductTerm {
  return 'state' in item;
}

export function statusOf(term: ProductTerm): TermStatus {
  if (term.state === 'ended') return STATUS_OF_END[term.endReason];
  if (term.state === 'paused') return 'paused';
  return term.isTrial ? 'trial' : 'active';
}

export function isLiveStatus(status: TermStatus): boolean {
  return status === 'active' || status === 'trial';
}

/** Undefined for a status that does not end a term. */
export function endReasonOf(status: TermStatus): EndReason | undefined {
  if (status === 'inactive') return 'switched_off';
  return status === 'expired' || status === 'cancelled' ? status : undefined;
}

/** Not ended. */
export function isHeld(item: TermOrBlock): boolean {
  return isPurchase(item) ? item.state !== 'ended' : item.status === 'active';
}

/** Neither ended nor paused. */
export function isLive(term: ProductTerm): boolean {
  return term.state !== 'ended' && term.state !== 'paused';
}

/** A trial with nothing bought after it. */
export function isBareTrial({ isTrial, activeFrom }: Purchase): boolean {
  return isTrial && !activeFrom;
}

/** `isTrial` alone cannot tell, because a paused term keeps that mark past the trial's end. */
export function isOnTrial({ isTrial, activeFrom }: Purchase, at: Instant): boolean {
  return isTrial && !hasPassed(activeFrom, at);
}

export function hasStarted({ startsAt }: Pick<Term, 'startsAt'>, at: Instant): boolean {
  return startsAt === null || hasPassed(startsAt, at);
}

export function hasExpired({ expiresAt }: Purchase, at: Instant): boolean {
  return hasPassed(expiresAt, at);
}

/** Like `hasExpired`, except that a covered term keeps its place until the trial over it has ended. */
export function isOver(term: ProductTerm, at: Instant): boolean {
  return hasExpired(term, at) && term.state !== 'covered';
}

/** Whether reaching `expiresAt` takes the term out of its slot. */
export function canExpire(term: ProductTerm): boolean {
  return term.state === 'in_force' || term.expiresPaused;
}

/** Null while the term is held. */
export function endOf(item: TermOrBlock): Instant | null {
  if (isPurchase(item)) return item.endedAt;
  return isHeld(item) ? null : earlierEnd(item.endsAt, item.updatedAt);
}

/** The term with another paid end, and access for `graceDays` beyond that end. */
export function withPaidEnd(term: ProductTerm, paidUntil: Instant | null, graceDays = 0): ProductTerm {
  const expiresAt = paidUntil && graceDays > 0 ? addDays(paidUntil, graceDays) : paidUntil;
  const activeFrom = term.activeFrom && hasPassed(paidUntil, term.activeFrom) ? null : term.activeFrom;
  return { ...term, paidUntil, expiresAt, endsAt: expiresAt, activeFrom, billingDay: null };
}

export function productOf(term: Pick<Term, 'kind' | 'key'>, catalog: Catalog): Product | undefined {
  return term.kind === 'grant' ? undefined : catalog[term.kind].get(term.key);
}

/** Moving a holder from a monthly package to a yearly one must not make a month's payment buy a year, even if the term has no price. */
export function ownIntervalOf({ price, formerInterval }: ProductTerm): BillingInterval | null {
  return price?.billingInterval ?? formerInterval;
}

/** What `periods` count in. */
export function intervalOf(term: ProductTerm, product: Product | undefined): BillingInterval | null {
  return ownIntervalOf(term) ?? product?.billingInterval ?? null;
}

export function checkWindow({ startsAt, endsAt }: Partial<Pick<Term, 'startsAt' | 'endsAt'>>): void {
  if (startsAt && endsAt && isBefore(endsAt, startsAt))
    throw invalid(`startsAt (${startsAt}) must not be after endsAt (${endsAt})`);
}
