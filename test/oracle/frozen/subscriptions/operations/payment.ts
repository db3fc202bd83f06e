import type { BillingInterval, Product } from '../../../../../src/features/catalog/model.ts';
import { conflict, invalid } from '../../../../../src/platform/errors.ts';
import { addMonths, dayOfMonth, endsBefore, type Instant } from '../../../../../src/platform/values/time.ts';
import { hasPassed, type ProductTerm } from '../../ledger/rules/terms.ts';
import type { Desk } from '../rules/desk.ts';
import { endingAt } from '../rules/renewal.ts';
import type { Payment } from './model.ts';

const MONTHS: Partial<Record<BillingInterval, number>> = { monthly: 1, quarterly: 3, yearly: 12 };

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
  if (!periods) return endingAt(term, paidUntil, product.graceDays);
  const interval = term.price?.billingInterval ?? product.billingInterval;
  const months = interval && MONTHS[interval];
  if (!months) throw invalid(`periods needs a recurring billingInterval, which ${product.key} lacks; send paidUntil`);
  const billingDay = term.billingDay ?? dayOfMonth(paidFrom);
  return { ...endingAt(term, addMonths(paidFrom, periods * months, billingDay), product.graceDays), billingDay };
}

export function refusePassedEnd({ now }: Desk, { paidUntil }: ProductTerm): void {
  if (hasPassed(paidUntil, now)) throw conflict(`the term would be paid until ${paidUntil}, which has already passed`);
}

/** Buying what is on trial must not lose days that were paid for under it. */
export function refuseShorterThan(covered: ProductTerm | undefined, bought: ProductTerm): void {
  if (covered?.paidUntil && endsBefore(bought.paidUntil, covered.paidUntil)) {
    throw conflict(
      `${covered.key} is paid until ${covered.paidUntil}, so ${bought.key} must be bought until then at least`,
    );
  }
}
