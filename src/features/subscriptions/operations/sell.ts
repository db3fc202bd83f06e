import { conflict, invalid } from '../../../platform/errors.ts';
import { addDays, hasPassed, type Instant } from '../../../platform/values/time.ts';
import { type Product, productByKey } from '../../catalog/model.ts';
import { type Draft, newTerm } from '../../ledger/model/draft.ts';
import { bookTerm, type HowItBegins, withdrawFrom } from '../../ledger/model/edits.ts';
import { termsOf } from '../../ledger/model/holdings.ts';
import { relabelled } from '../../ledger/model/owner.ts';
import { type ProductTerm, withPaidEnd } from '../../ledger/model/term.ts';
import { resolveClashes } from '../rules/clashes.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { refuseUnlessAssignable, refuseUnlessOnSale } from '../rules/package-rules.ts';
import type { SaleInput } from './model.ts';
import { paid, refusePassedEnd, sendsEnd } from './payment.ts';
import { pricingOf } from './pricing.ts';

// What `start` and a `change` of package have in common.

/** The term that a sale describes, from `at`. */
export function termSold(draft: Draft, input: SaleInput, at: Instant, replaced?: ProductTerm): ProductTerm {
  const product = productSold(draft, input);
  const blank = relabelled(newTerm(draft, product), input);
  const term = { ...blank, ...pricingOf(product, input, replaced), startsAt: at, quantity: input.quantity ?? 1 };
  const trialEnd = input.trial ? addDays(at, trialDaysOf(product, input)) : undefined;
  if (trialEnd && !sendsEnd(input)) return withPaidEnd({ ...term, isTrial: true }, trialEnd);

  const bought = paid(term, product, trialEnd ?? at, input);
  refusePassedEnd(draft, bought);
  if (hasPassed(bought.paidUntil, trialEnd ?? at)) {
    throw invalid(`paidUntil must be after ${trialEnd ? `the trial's end, ${trialEnd}` : `at, ${at}`}`);
  }
  return trialEnd ? { ...bought, isTrial: true, activeFrom: trialEnd } : bought;
}

function productSold(draft: Draft, { packageKey, source, price }: SaleInput): Product {
  const key = draft.slot ?? packageKey;
  if (!key) throw invalid('packageKey or addonKey is required');
  const product = productByKey(draft.catalog, draft.slot ? 'addon' : 'package', key);
  refuseUnlessOnSale(draft, product);
  if (source?.toLowerCase() !== 'self_service') return product;
  if (price) throw conflict('not_self_service', 'price: self_service can take only a list price');
  if (product.visibility !== 'public') {
    throw conflict(
      'not_self_service',
      `visibility: package ${key} is ${product.visibility}, and self_service can take only a public one`,
    );
  }
  return product;
}

function trialDaysOf(product: Product, { trialDays }: SaleInput): number {
  const days = trialDays ?? product.trialDays;
  if (!days) throw invalid(`trialDays is required, because ${product.kind} ${product.key} has none`);
  return days;
}

interface Sale extends Pick<HowItBegins, 'operation' | 'keepsQuantity'> {
  term: ProductTerm;
  at: Instant;
  /** The term that the new term comes after, without a gap. */
  previous: ProductTerm | undefined;
}

/** Books the term in place of all that was booked from its start on, if the catalog's rules allow. */
export function sell(draft: Draft, { term, previous, at, ...how }: Sale, input: SaleInput): Draft {
  const cleared = withdrawFrom(draft, at);
  const hasTried = termsOf(cleared, term).some((old) => old.hadTrial || (old.isTrial && old.state === 'booked'));
  if (term.isTrial && hasTried && !input.allowRepeatTrial) {
    throw conflict(
      'trial_used',
      `the company has already had a trial of ${term.key}; send allowRepeatTrial: true to give another`,
    );
  }
  refuseUnlessAssignable(cleared, term, at, previous);
  const booked = bookTerm(cleared, term, at, { ...how, resetsQuotas: Boolean(input.resetQuotas) });
  const move = term.kind === 'package' ? { term, dropsIncompatible: input.dropIncompatibleAddons } : undefined;
  return resolveClashes(draft, withdrawDependents(draft, booked), move);
}
