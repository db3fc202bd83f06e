import { productByKey } from '../../../../../src/features/catalog/model.ts';
import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { sortedSet } from '../../../../../src/platform/values/objects.ts';
import { endsBefore } from '../../../../../src/platform/values/time.ts';
import {
  beginningOf,
  book,
  bookedAfter,
  type Holdings,
  holderOf,
  isUnderTrial,
  rebook,
  termsIn,
  withdraw,
  withTerms,
} from '../../ledger/rules/holdings.ts';
import { phasesIn } from '../../ledger/rules/schedule.ts';
import { asEnded, hasExpired, isBareTrial, isHeld, type ProductTerm } from '../../ledger/rules/terms.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { type Desk, dated, nameOf } from '../rules/desk.ts';
import { refuseUnlessAssignable, resolveClashes } from '../rules/package-rules.ts';
import { labelled, lastEnded, whyNotRenewableLate } from '../rules/renewal.ts';
import type { RenewInput } from './model.ts';
import { paid, refusePassedEnd, refuseShorterThan, sendsEnd } from './payment.ts';
import { paidTermUnder } from './timing.ts';

/** Moves a term's end later, and withdraws the moves and cancellations that fall before the new end. */
export function renew(desk: Desk, input: RenewInput): Holdings {
  if (!sendsEnd(input)) throw invalid('paidUntil (null for an open end) or periods is required');
  const term = termToRenew(desk, input.packageKey);
  if (term.paidUntil === null) throw conflict(`${term.key} is open-ended, so it needs no renewal`);
  const renewed = paid(labelled(term, input), productByKey(desk.catalog, term.kind, term.key), term.paidUntil, input);
  if (renewed.paidUntil === term.paidUntil) return desk.holdings;
  if (endsBefore(renewed.paidUntil, term.paidUntil)) {
    throw conflict(`${term.key} is already paid until ${term.paidUntil}; to end it sooner, use cancel`);
  }
  refusePassedEnd(desk, renewed);

  const overtaken = bookedAfter(desk.holdings, term).filter(
    ({ action, at }) => (action === 'begin' || action === 'cancel') && endsBefore(at, renewed.paidUntil),
  );
  const cleared = withdraw(desk.holdings, (booking) => overtaken.includes(booking));
  const extended = isHeld(term) ? extend(desk, cleared, term, renewed) : bringBack(desk, cleared, renewed);
  const holdings = input.resetQuotas ? resettingQuotas(desk, extended, term) : extended;
  return resolveClashes(desk, overtaken.length > 0 ? withdrawDependents(desk, holdings) : holdings);
}

/** The last term of its package in the schedule, or else one that has expired lately. */
function termToRenew(desk: Desk, packageKey: string | null | undefined): ProductTerm {
  const { holdings, slot, catalog, now } = desk;
  if (packageKey) productByKey(catalog, 'package', packageKey);
  const isNamed = ({ key }: ProductTerm) => !packageKey || key === packageKey;
  const own = termsIn(holdings, slot).filter(isNamed);
  const inSchedule = phasesIn(holdings, slot, now).map(({ term }) => term.id);
  const scheduled = own
    .filter((term) => inSchedule.includes(term.id) || (term.isCovered && (packageKey || !hasExpired(term, now))))
    .sort((a, b) => inSchedule.lastIndexOf(a.id) - inSchedule.lastIndexOf(b.id));
  const keys = sortedSet(scheduled.map(({ key }) => key));
  if (keys.length > 1)
    throw conflict(`the schedule holds ${keys.join(' and ')}; send the packageKey of the one to renew`);

  const term = scheduled.at(-1) ?? (packageKey ? own[0] : lastEnded(desk));
  if (!term) throw conflict(`${packageKey ?? nameOf(slot)} has no term to renew; use start`);
  const refusal = scheduled.length === 0 && whyNotRenewableLate(desk, term);
  if (refusal)
    throw conflict(
      `${term.key} ${refusal}, so it cannot be renewed; use ${holderOf(holdings, slot, now) ? 'change' : 'start'}`,
    );
  return term;
}

/** A trial runs out its days, and then is active. */
function extend(desk: Desk, holdings: Holdings, term: ProductTerm, renewed: ProductTerm): Holdings {
  if (!isBareTrial(term)) return withTerms(holdings, renewed);
  refuseShorterThan(paidTermUnder(desk, term), renewed);
  const bought = withTerms(holdings, { ...renewed, activeFrom: term.paidUntil });
  if (term !== holderOf(holdings, desk.slot, desk.now)) return bought;
  const covered = termsIn(holdings, desk.slot).filter((other) => isUnderTrial(holdings, other, desk.now));
  return withTerms(bought, ...covered.map((other) => asEnded(other, 'inactive')));
}

/** It comes back from now, as it was sold. */
function bringBack(desk: Desk, holdings: Holdings, renewed: ProductTerm): Holdings {
  const { now } = desk;
  const term: ProductTerm = { ...renewed, status: 'active', isTrial: false, activeFrom: null, phaseSince: now };
  if (term.kind === 'addon') refuseUnlessAssignable(desk, term, now, undefined);
  return book(withTerms(holdings, term), { ...dated(desk, now), action: 'begin', operation: 'start', termId: term.id });
}

/** A renewal takes effect at once, unless its term has yet to begin. */
function resettingQuotas(desk: Desk, holdings: Holdings, term: ProductTerm): Holdings {
  const beginning = beginningOf(holdings, term);
  if (beginning) return rebook(holdings, { ...beginning, resetsQuotas: true });
  return book(holdings, { ...dated(desk, desk.now), action: 'alter', termId: term.id, resetsQuotas: true });
}
