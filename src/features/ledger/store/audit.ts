import type { Context, TxContext } from '../../../platform/context.ts';
import { audit } from '../../../platform/requests/audit.ts';
import { type Audited, changesBetween, type FieldChange, prefixed } from '../../../platform/requests/audit-entry.ts';
import { compareInstants } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Account, Amendment } from '../model/account.ts';
import { detailsOf, rowIdOf } from '../model/history.ts';
import { type Holdings, shownTerm, termsOf } from '../model/holdings.ts';
import { listBookings } from '../model/schedule.ts';
import { isHeld, isPurchase, type ProductTerm, statusOf, type TermOrBlock } from '../model/term.ts';

const ENTITY_TYPES = { package: 'subscription', addon: 'company_addon', grant: 'grant', block: 'block' } as const;

/** All but `source`, `region` and `externalReference`, which are free text. */
const SHOWN =
  'key status startsAt endsAt paidUntil quantity price moduleKeys rules requiresPackage bookings otherTerms'.split(' ');

/** Notes in the audit log what callers have done to an account. */
export function auditAmendments(tx: TxContext, { companyId, amendments }: Account, author: Context = tx): void {
  for (const amendment of amendments) audit(tx, entryOf(companyId, amendment), author);
}

function entryOf(companyId: Uuid, { before, holdings, rowChanges, entitlementVersion }: Amendment): Audited {
  const touched = rowChanges.map(({ term }) => term);
  // What came into force is last, and add-ons change beside a package only as its consequence.
  const subject = touched.findLast(({ kind }) => kind === 'package') ?? touched.at(-1);
  const changes = rowChanges.flatMap(({ term, previous }) => {
    const own = changesBetween(auditedOf(before, previous ?? term), auditedOf(holdings, term), SHOWN);
    return term.id === subject?.id ? own : prefixed(`${term.kind}[${term.key}]`, own);
  });
  // A repair, or a reset of quotas, may change nothing else.
  const bump: FieldChange = { field: 'entitlementVersion', before: entitlementVersion - 1, after: entitlementVersion };
  return {
    entityType: subject ? ENTITY_TYPES[subject.kind] : 'entitlements',
    entityId: subject ? rowIdOf(subject) : companyId,
    entityKey: subject && isPurchase(subject) ? subject.key : undefined,
    companyId,
    changes: changes.length > 0 ? changes : [bump],
  };
}

/** A grant, a block, or all that a company has of a product. */
function auditedOf(holdings: Holdings, term: TermOrBlock): object | undefined {
  if (!isPurchase(term)) {
    const overlay = holdings.overlays.find(({ id }) => id === term.id);
    return overlay && { status: overlay.status, ...detailsOf(overlay) };
  }
  const shown = shownTerm(holdings, term);
  if (!shown) return undefined;
  const { key, source, externalReference, region } = shown;
  const bookings = listBookings(holdings)
    .filter((booking) => booking.kind === term.kind && booking.key === key)
    .map(({ operation, at }) => ({ operation, at }));
  const otherTerms = termsOf(holdings, term)
    .filter((other) => other.id !== shown.id && isHeld(other))
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt))
    .map(saleOf);
  return { key, ...saleOf(shown), source, externalReference, region, bookings, otherTerms };
}

function saleOf(term: ProductTerm): object {
  const { startsAt, endsAt, paidUntil, quantity, price } = term;
  return { status: statusOf(term), startsAt, endsAt, paidUntil, quantity, price };
}
