import { conflict, invalid } from '../../../platform/errors.ts';
import { addMonths, dayOfMonth, endsBefore, hasPassed, type Instant } from '../../../platform/values/time.ts';
import { MONTHS_IN, type Product } from '../../catalog/model.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { intervalOf, type ProductTerm, withPaidEnd } from '../../ledger/model/term.ts';
import type { Payment } from './model.ts';

export function sendsEnd({ paidUntil, periods }: Payment): boolean {
  return paidUntil !== undefined || Boolean(periods);
}

/** The term paid to the end that was sent, or for `periods` more from `paidFrom`, with today's grace. */
export function paid(
  term: ProductTerm,
  product: Product,
  paidFrom: Instant,
  { paidUntil = null, periods }: Payment,
): ProductTerm {
  if (!periods) return withPaidEnd(term, paidUntil, product.graceDays);
  const interval = intervalOf(term, product);
  const months = interval && MONTHS_IN[interval];
  if (!months)
    throw invalid(`periods needs a recurring billingInterval, which this term of ${product.key} lacks; send paidUntil`);
  const billingDay = term.billingDay ?? dayOfMonth(paidFrom);
  return { ...withPaidEnd(term, addMonths(paidFrom, periods * months, billingDay), product.graceDays), billingDay };
}

export function refusePassedEnd({ now }: Draft, { paidUntil }: ProductTerm): void {
  if (hasPassed(paidUntil, now))
    throw conflict('end_passed', `the term would be paid until ${paidUntil}, which has already passed`);
}

/** Buying what is on trial must not lose days that were paid for before the trial. */
export function refuseShorterThan(earlier: ProductTerm | undefined, bought: ProductTerm): void {
  if (earlier?.paidUntil && endsBefore(bought.paidUntil, earlier.paidUntil)) {
    throw conflict(
      'already_paid_longer',
      `${earlier.key} is paid until ${earlier.paidUntil}, so ${bought.key} must be bought until then at least`,
    );
  }
}
