import { type Instant, isBefore } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Product } from '../../catalog/model.ts';
import type { EndReason, ProductTerm } from './term.ts';

/** The key of an add-on, or null for the base. At any instant a slot holds one term or none. */
export type Slot = string | null;

export const BASE: Slot = null;

export function slotOf({ kind, key }: Pick<Product, 'kind' | 'key'>): Slot {
  return kind === 'package' ? BASE : key;
}

export function nameOfSlot(slot: Slot): string {
  return slot ? `add-on ${slot}` : 'the base package';
}

/** Who gave an instruction, and why. */
export interface Author {
  caller: string;
  changedBy: string;
  reason: string | null;
}

/** A term takes the slot from whatever holds it. */
export interface Begin {
  action: 'begin';
  operation: 'start' | 'change' | 'upsert';
  termId: Uuid;
  keepsQuantity?: boolean;
  resetsQuotas?: boolean;
  endsAddons?: string[];
}

export interface Alter {
  action: 'alter';
  /** The term whose quotas to reset, if that is not the slot's holder. */
  termId?: Uuid;
  quantity?: number;
  becomesTrial?: boolean;
  resetsQuotas?: boolean;
}

export interface Cancel {
  action: 'cancel';
  endReason: EndReason;
  endsAddons?: string[];
  /** What undoing the cancellation brings back. It is there only until one of the slots concerned is changed. */
  displaced?: Displaced;
}

/** The bookings that a cancellation withdrew, with the terms that they would have begun. */
export interface Displaced {
  bookings: Booking[];
  terms: ProductTerm[];
}

interface Pause {
  action: 'pause';
  expiresPaused: boolean;
}

interface Resume {
  action: 'resume';
}

/** What a booking does. Its fields are stored as JSON. */
export type Action = Begin | Alter | Cancel | Pause | Resume;

export interface Dated {
  id: Uuid;
  slot: Slot;
  at: Instant;
  /** Null for a start that was scheduled by hand, or before Core kept authors. */
  author: Author | null;
}

/** An action for a slot, whichever term holds the slot by then. */
export type Booking = Dated & Action;

export function begins(booking: Booking, term: Pick<ProductTerm, 'id'>): booking is Dated & Begin {
  return booking.action === 'begin' && booking.termId === term.id;
}

export function resetsQuotas(booking: Booking): boolean {
  return 'resetsQuotas' in booking && booking.resetsQuotas === true;
}

export function changesQuantityFrom(booking: Booking, at: Instant): boolean {
  return booking.action === 'alter' && !booking.becomesTrial && !isBefore(booking.at, at);
}
