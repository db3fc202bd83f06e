import type { Context, TxContext } from '../../../platform/context.ts';
import { audit } from '../../../platform/requests/audit.ts';
import { type Audited, changesBetween, type FieldChange, prefixed } from '../../../platform/requests/audit-entry.ts';
import { compareInstants } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import type { Account, Amendment } from '../model/account.ts';
import { rowIdOf } from '../model/history.ts';
import { type Holdings, shownTerm, termsOf } from '../model/holdings.ts';
import { listBookings } from '../model/schedule.ts';
import { isHeld, type ProductTerm, statusOf, type Term } from '../model/term.ts';

const ENTITY_TYPES = { package: 'subscription', addon: 'company_addon', grant: 'grant' } as const;

/** All but `source` and `externalReference`, which are free text. */
const SHOWN = 'key status startsAt endsAt paidUntil quantity price moduleKeys rules bookings otherTerms'.split(' ');

/** Notes in the audit log what callers have done to an account. */
export function auditAmendments(tx: TxContext, { companyId, amendments }: Account, author: Context = tx): void {
  for (const amendment of amendments) audit(tx, entryOf(companyId, amendment), author);
}

function entryOf(companyId: Uuid, { before, holdings, rowChanges, entitlementVersion }: Amendment): Audited {
  const touched = rowChanges.map(({ term }) => term);
  // What came into force is last, and add-ons change beside a package only as its consequence.
  const subject = touched.findLast(({ kind }) => kind === 'package') ?? touched.at(-1);
  const changes = touched.flatMap((term) => {
    const own = changesBetween(auditedOf(before, term), auditedOf(holdings, term), SHOWN);
    return term.id === subject?.id ? own : prefixed(`${term.kind}[${term.key}]`, own);
  });
  // A repair, or a reset of quotas, may change nothing else.
  const bump: FieldChange = { field: 'entitlementVersion', before: entitlementVersion - 1, after: entitlementVersion };
  return {
    entityType: subject ? ENTITY_TYPES[subject.kind] : 'entitlements',
    entityId: subject ? rowIdOf(subject) : companyId,
    entityKey: subject?.kind === 'grant' ? undefined : subject?.key,
    companyId,
    changes: changes.length > 0 ? changes : [bump],
  };
}

/** A grant, or all that a company has of a product. */
function auditedOf(holdings: Holdings, term: Term): object | undefined {
  if (term.kind === 'grant') {
    const grant = holdings.grants.find(({ id }) => id === term.id);
    if (!grant) return undefined;
    const { status, startsAt, endsAt, pinnedModuleKeys: moduleKeys, pinnedRules: rules } = grant;
    return { status, startsAt, endsAt, moduleKeys, rules };
  }
  const shown = shownTerm(holdings, term);
  if (!shown) return undefined;
  const { key, source, externalReference } = shown;
  const bookings = listBookings(holdings)
    .filter((booking) => booking.kind === term.kind && booking.key === key)
    .map(({ operation, at }) => ({ operation, at }));
  const otherTerms = termsOf(holdings, term)
    .filter((other) => other.id !== shown.id && isHeld(other))
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt))
    .map(saleOf);
  return { key, ...saleOf(shown), source, externalReference, bookings, otherTerms };
}

function saleOf(term: ProductTerm): object {
  const { startsAt, endsAt, paidUntil, quantity, price } = term;
  return { status: statusOf(term), startsAt, endsAt, paidUntil, quantity, price };
}
