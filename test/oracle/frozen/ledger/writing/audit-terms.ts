import type { Context, TxContext } from '../../../../../src/platform/context.ts';
import { audit } from '../../../../../src/platform/requests/audit.ts';
import {
  type Audited,
  changesBetween,
  type FieldChange,
  prefixed,
} from '../../../../../src/platform/requests/audit-entry.ts';
import { pick } from '../../../../../src/platform/values/objects.ts';
import { rowIdOf } from '../rules/history.ts';
import { type Holdings, shownTerm } from '../rules/holdings.ts';
import { listBookings } from '../rules/schedule.ts';
import { isHeld, type Term, termsOf } from '../rules/terms.ts';
import type { Account } from './account.ts';

const ENTITY_TYPES = { package: 'subscription', addon: 'company_addon', grant: 'grant' } as const;

/** All but `source` and `externalReference`, which are free text. */
const SHOWN = 'key status startsAt endsAt paidUntil quantity price moduleKeys rules bookings otherTerms'.split(' ');

/** Makes a change to an account, and notes what it did in the audit log. */
export function withAudit<Result>(tx: TxContext, account: Account, change: () => Result, author: Context = tx): Result {
  const { companyId, holdings: before, current } = account;
  const seen = account.bumps.length;
  const result = change();
  if (account.current === current) return result;
  const touched = account.bumps.slice(seen).flatMap(({ news }) => news.map(({ term }) => term));

  // What came into force is last, and add-ons change beside a package only as its consequence.
  const subject = touched.findLast(({ kind }) => kind === 'package') ?? touched.at(-1);
  const changes = touched.flatMap((term) => {
    const own = changesBetween(viewOf(before, term), viewOf(account.holdings, term), SHOWN);
    return term === subject ? own : prefixed(`${term.kind}[${term.key}]`, own);
  });
  // A repair, or a reset of quotas, may change nothing else.
  const bump: FieldChange = {
    field: 'entitlementVersion',
    before: current.entitlementVersion,
    after: account.current.entitlementVersion,
  };
  const entry: Audited = {
    entityType: subject ? ENTITY_TYPES[subject.kind] : 'entitlements',
    entityId: subject ? rowIdOf(subject) : companyId,
    entityKey: subject?.kind === 'grant' ? undefined : subject?.key,
    companyId,
    changes: changes.length > 0 ? changes : [bump],
  };
  audit(tx, entry, author);
  return result;
}

/** A grant, or all that a company has of a product. */
function viewOf(holdings: Holdings, term: Term): object | undefined {
  if (term.kind === 'grant') {
    const grant = holdings.grants.find(({ id }) => id === term.id);
    if (!grant) return undefined;
    const { status, startsAt, endsAt, pinnedModuleKeys: moduleKeys, pinnedRules: rules } = grant;
    return { status, startsAt, endsAt, moduleKeys, rules };
  }
  const shown = shownTerm(holdings, term);
  if (!shown) return undefined;
  const { key, status, startsAt, endsAt, paidUntil, quantity, price, source, externalReference } = shown;
  const bookings = (holdings.bookings.length > 0 ? listBookings(holdings) : [])
    .filter((booking) => booking.kind === term.kind && booking.key === key)
    .map(({ operation, at }) => ({ operation, at }));
  const otherTerms = termsOf(holdings.terms, term)
    .filter((other) => other !== shown && isHeld(other))
    .map((other) => pick(other, ['status', 'startsAt', 'endsAt', 'paidUntil', 'quantity', 'price']));
  return { key, status, startsAt, endsAt, paidUntil, quantity, price, source, externalReference, bookings, otherTerms };
}
