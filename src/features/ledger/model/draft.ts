import { randomUUID } from 'node:crypto';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Catalog, Product } from '../../catalog/model.ts';
import { choosePrice } from '../../catalog/prices.ts';
import type { Author, Slot } from './booking.ts';
import { type Holdings, holderOf, termsOf } from './holdings.ts';
import { STAFF } from './owner.ts';
import { NO_STATE_FIELDS, type ProductTerm, UNPINNED } from './term.ts';

/** A company's holdings while one instruction edits one slot. An instruction is a pure function from draft to draft. */
export interface Draft extends Holdings {
  companyId: Uuid;
  catalog: Catalog;
  now: Instant;
  slot: Slot;
  author: Author;
}

export function holderNow(draft: Draft): ProductTerm | undefined {
  return holderOf(draft, draft.slot, draft.now);
}

/** An open term at today's default price. It takes nothing from the product's earlier terms but their row and their trials. */
export function newTerm(draft: Draft, product: Product): ProductTerm {
  const [earlier] = termsOf(draft, product);
  const id = randomUUID();
  return {
    id,
    rowId: earlier?.rowId ?? id,
    companyId: draft.companyId,
    kind: product.kind,
    key: product.key,
    state: 'booked',
    ...NO_STATE_FIELDS,
    ...UNPINNED,
    ...STAFF,
    startsAt: null,
    endsAt: null,
    paidUntil: null,
    expiresAt: null,
    billingDay: null,
    quantity: 1,
    price: choosePrice(product, {}),
    region: null,
    formerKeys: null,
    formerInterval: null,
    source: null,
    externalReference: null,
    isTrial: false,
    activeFrom: null,
    hadTrial: earlier?.hadTrial ?? false,
    phaseSince: null,
    renewedFrom: null,
    createdAt: earlier?.createdAt ?? draft.now,
    updatedAt: draft.now,
  };
}
