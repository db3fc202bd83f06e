import { type Product, productByKey } from '../../../../../src/features/catalog/model.ts';
import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { addDays, type Instant } from '../../../../../src/platform/values/time.ts';
import { type Begin, book, type Holdings, withTerms } from '../../ledger/rules/holdings.ts';
import { hasPassed, isBooked, type ProductTerm, termsOf } from '../../ledger/rules/terms.ts';
import { withdrawDependents } from '../rules/dependents.ts';
import { type Desk, dated, newTerm, refuseUnlessOnSale } from '../rules/desk.ts';
import { refuseUnlessAssignable, resolveClashes } from '../rules/package-rules.ts';
import { endingAt } from '../rules/renewal.ts';
import type { SaleInput } from './model.ts';
import { paid, refusePassedEnd, sendsEnd } from './payment.ts';

// What `start` and a `change` of package have in common.

/** The term that a sale describes, from `at`. */
export function termSold(desk: Desk, input: SaleInput, at: Instant): ProductTerm {
  const product = productSold(desk, input);
  const { source = null, externalReference = null, region } = input;
  const quantity = input.quantity ?? 1;
  const term = { ...newTerm(desk, product, region), startsAt: at, quantity, source, externalReference };
  const trialEnd = input.trial ? addDays(at, trialDaysOf(product, input)) : undefined;
  if (trialEnd && !sendsEnd(input)) return endingAt({ ...term, status: 'trial', isTrial: true }, trialEnd);

  const bought = paid(term, product, trialEnd ?? at, input);
  refusePassedEnd(desk, bought);
  if (hasPassed(bought.paidUntil, trialEnd ?? at)) {
    throw invalid(`paidUntil must be after ${trialEnd ? `the trial's end, ${trialEnd}` : `at, ${at}`}`);
  }
  return trialEnd ? { ...bought, status: 'trial', isTrial: true, activeFrom: trialEnd } : bought;
}

function productSold(desk: Desk, { packageKey, source }: SaleInput): Product {
  const key = desk.slot ?? packageKey;
  if (!key) throw invalid('packageKey or addonKey is required');
  const product = productByKey(desk.catalog, desk.slot ? 'addon' : 'package', key);
  refuseUnlessOnSale(desk, product);
  if (source?.toLowerCase() === 'self_service' && product.visibility !== 'public') {
    throw conflict(`visibility: package ${key} is ${product.visibility}, and self_service can take only a public one`);
  }
  return product;
}

function trialDaysOf(product: Product, { trialDays }: SaleInput): number {
  const days = trialDays ?? product.trialDays;
  if (!days) throw invalid(`trialDays is required, because ${product.kind} ${product.key} has none`);
  return days;
}

interface Sale extends Pick<Begin, 'operation' | 'at' | 'keepsQuantity'> {
  term: ProductTerm;
  /** The term that it follows without a gap. */
  left: ProductTerm | undefined;
}

/** Books the term into `cleared`, the holdings without what the sale withdraws, if the catalog's rules allow. */
export function sell(desk: Desk, cleared: Holdings, { term, left, at, ...how }: Sale, input: SaleInput): Holdings {
  const hasTried = termsOf(cleared.terms, term).some((other) => other.hadTrial || (other.isTrial && isBooked(other)));
  if (term.isTrial && hasTried && !input.allowRepeatTrial) {
    throw conflict(`the company has already had a trial of ${term.key}; send allowRepeatTrial: true to give another`);
  }
  refuseUnlessAssignable({ ...desk, holdings: cleared }, term, at, left);
  const resetsQuotas = Boolean(input.resetQuotas);
  const booked = book(withTerms(cleared, term), {
    ...dated(desk, at),
    ...how,
    action: 'begin',
    termId: term.id,
    resetsQuotas,
  });
  const move = term.kind === 'package' ? { term, dropsIncompatible: input.dropIncompatibleAddons } : undefined;
  return resolveClashes(desk, withdrawDependents(desk, booked), move);
}
