import { randomUUID } from 'node:crypto';
import type { Catalog, Product } from '../../../../../src/features/catalog/model.ts';
import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { LIMITS } from '../../../../../src/platform/limits.ts';
import type { Instant } from '../../../../../src/platform/values/time.ts';
import type { Uuid } from '../../../../../src/platform/values/uuid.ts';
import type { Author, Booking, Holdings, Slot } from '../../ledger/rules/holdings.ts';
import { defaultDetails, isHeld, type Price, type ProductTerm, termsOf, UNPINNED } from '../../ledger/rules/terms.ts';
import type { Account } from '../../ledger/writing/account.ts';

/** What an instruction for one slot is decided on. Each is a pure function from this to new holdings. */
export interface Desk {
  companyId: Uuid;
  holdings: Holdings;
  catalog: Catalog;
  now: Instant;
  slot: Slot;
  author: Author;
}

export function deskFor(account: Account, slot: Slot, author: Author, expectedVersion?: number | null): Desk {
  const { companyId, holdings, catalog, now, current } = account;
  if (expectedVersion && expectedVersion !== current.entitlementVersion) {
    throw conflict(`expectedVersion is ${expectedVersion}, but the version is now ${current.entitlementVersion}`);
  }
  const { caller, changedBy, reason } = author;
  return { companyId, holdings, catalog, now, slot, author: { caller, changedBy, reason } };
}

/** What every booking has. */
export function dated({ slot, author }: Desk, at: Instant): Pick<Booking, 'id' | 'slot' | 'at' | 'author'> {
  return { id: randomUUID(), slot, at, author };
}

/** An open term at today's price, with nothing from the product's earlier ones but their row. */
export function newTerm({ companyId, holdings, now }: Desk, product: Product, region?: string | null): ProductTerm {
  const [sibling] = termsOf(holdings.terms, product);
  const id = randomUUID();
  return {
    ...defaultDetails(null),
    ...UNPINNED,
    id,
    rowId: sibling?.rowId ?? id,
    companyId,
    kind: product.kind,
    key: product.key,
    status: 'active',
    startsAt: null,
    endsAt: null,
    inForceSince: null,
    quantity: 1,
    source: null,
    externalReference: null,
    price: priceOf(product, region),
    hadTrial: sibling?.hadTrial ?? false,
    createdAt: sibling?.createdAt ?? now,
    updatedAt: now,
  };
}

/** A region that is priced in several currencies sells in the product's own, if that is one of them. */
function priceOf(product: Product, region?: string | null): Price | null {
  const regional = product.regionPricing.filter((entry) => entry.region.toLowerCase() === region?.toLowerCase());
  const { priceMinor, currency } =
    regional.find((entry) => entry.currency === product.currency) ?? regional[0] ?? product;
  return priceMinor === null ? null : { priceMinor, currency, billingInterval: product.billingInterval };
}

/** A holder can be changed, whatever has become of the product. */
export function refuseUnlessOnSale({ holdings }: Desk, product: Product): void {
  if (product.isActive || termsOf(holdings.terms, product).some(isHeld)) return;
  throw conflict(
    `${product.kind} ${product.key} is ${product.lifecycleStatus}, so it cannot be newly assigned; make it active first`,
  );
}

export function refuseTooManyBookings({ slot, now }: Desk, { bookings }: Holdings): void {
  if (bookings.filter((booking) => booking.slot === slot && booking.at !== now).length > LIMITS.bookingsPerSlot) {
    throw invalid(`${nameOf(slot)} already has the limit of ${LIMITS.bookingsPerSlot} bookings; withdraw some first`);
  }
}

export function nameOf(slot: Slot): string {
  return slot ? `add-on ${slot}` : 'the base package';
}
