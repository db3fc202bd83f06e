import { conflict, invalid } from '../../../platform/errors.ts';
import { sortedSet } from '../../../platform/values/objects.ts';
import { endsBefore } from '../../../platform/values/time.ts';
import { productByKey } from '../../catalog/model.ts';
import { nameOfSlot } from '../../ledger/model/booking.ts';
import { type Draft, holderNow } from '../../ledger/model/draft.ts';
import { book, putTerms, rebookTerm, withdrawOvertaken } from '../../ledger/model/edits.ts';
import { beginningOf, isOccupant, shownTerms, termsIn } from '../../ledger/model/holdings.ts';
import { lastEnded, renewLate, whyNotRenewableLate } from '../../ledger/model/late-renewal.ts';
import { relabelled } from '../../ledger/model/owner.ts';
import { phasesIn } from '../../ledger/model/schedule.ts';
import { hasExpired, isBareTrial, isHeld, isLive, type ProductTerm } from '../../ledger/model/term.ts';
import { buyTrial, paidTermUnder } from '../../ledger/model/trials.ts';
import { resolveClashes } from '../rules/clashes.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { termsNamed } from '../rules/former-keys.ts';
import { refuseUnlessRevivable } from '../rules/package-rules.ts';
import type { RenewInput } from './model.ts';
import { paid, refusePassedEnd, refuseShorterThan, sendsEnd } from './payment.ts';

/** Moves a term's end later, and withdraws the moves and cancellations that fall before the new end. */
export function renew(draft: Draft, input: RenewInput): Draft {
  if (!sendsEnd(input)) throw invalid('paidUntil (null for an open end) or periods is required');
  const term = termToRenew(draft, input.packageKey);
  if (term.paidUntil === null) throw conflict('open_ended', `${term.key} is open-ended, so it needs no renewal`);
  const product = productByKey(draft.catalog, term.kind, term.key);
  const renewed = paid(relabelled(term, input), product, term.paidUntil, input);
  if (renewed.paidUntil === term.paidUntil) return draft;
  if (endsBefore(renewed.paidUntil, term.paidUntil)) {
    throw conflict(
      'already_paid_longer',
      `${term.key} is already paid until ${term.paidUntil}; to end it sooner, use cancel`,
    );
  }
  refusePassedEnd(draft, renewed);
  if (!isHeld(term)) refuseUnlessRevivable(draft, term);
  else if (isBareTrial(term)) refuseShorterThan(paidTermUnder(draft, term), renewed);

  const cleared = withdrawOvertaken(draft, term, renewed.paidUntil, { moves: true, cancellations: 'all' });
  const extended = extend(cleared, term, renewed);
  const after = input.resetQuotas ? resetQuotas(extended, term) : extended;
  const hasWithdrawn = cleared.bookings.length < draft.bookings.length;
  return resolveClashes(draft, hasWithdrawn ? withdrawDependents(draft, after) : after);
}

/** The last term of its package in the schedule, or else a term that has expired lately. */
export function termToRenew(draft: Draft, packageKey: string | null | undefined): ProductTerm {
  const { slot, now } = draft;
  const named = packageKey ? termsNamed(draft, productByKey(draft.catalog, 'package', packageKey)) : undefined;
  const inSchedule = phasesIn(draft, slot, now).map(({ term }) => term.id);
  const scheduled = (named ?? termsIn(draft, slot))
    .filter(
      (term) =>
        inSchedule.includes(term.id) || (isLive(term) && isOccupant(term, now) && (named || !hasExpired(term, now))),
    )
    .sort((a, b) => inSchedule.lastIndexOf(a.id) - inSchedule.lastIndexOf(b.id));
  const keys = sortedSet(scheduled.map(({ key }) => key));
  if (keys.length > 1)
    throw conflict(
      'ambiguous_package',
      `the schedule holds ${keys.join(' and ')}; send the packageKey of the one to renew`,
    );

  // Terms that were moved from one package can be in several rows.
  const shown = named && shownTerms({ terms: named });
  const term = scheduled.at(-1) ?? lastEnded({ ...draft, terms: shown ?? draft.terms }) ?? shown?.[0];
  const holder = holderNow(draft);
  if (!term && holder && packageKey)
    throw conflict(
      'not_renewable',
      `${packageKey} has no term to renew, and ${holder.key} is held; renew that, or use change`,
    );
  if (!term) throw conflict('slot_empty', `${packageKey ?? nameOfSlot(slot)} has no term to renew; use start`);
  const refusal = scheduled.length === 0 && whyNotRenewableLate(draft, term);
  if (!refusal) return term;
  throw conflict(
    'not_renewable',
    `${term.key} ${refusal}, so it cannot be renewed; use ${holder ? 'change' : 'start'}`,
  );
}

function extend(draft: Draft, term: ProductTerm, renewed: ProductTerm): Draft {
  if (!isHeld(term)) return renewLate(draft, { ...renewed, isTrial: false, activeFrom: null });
  return isBareTrial(term) ? buyTrial(draft, term, renewed) : putTerms(draft, [renewed]);
}

/** A renewal takes effect at once, unless its term has yet to begin. */
function resetQuotas(draft: Draft, term: ProductTerm): Draft {
  if (beginningOf(draft, term)) return rebookTerm(draft, term, { resetsQuotas: true });
  return book(draft, draft.now, { action: 'alter', termId: term.id, resetsQuotas: true });
}
