import { conflict } from '../../../platform/errors.ts';
import { endsBefore } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { type Holdings, termsOf } from '../../ledger/model/holdings.ts';
import { hasStarted, isHeld, type ProductTerm } from '../../ledger/model/term.ts';

// What a package's key means once its holders have been moved, to a caller that has not heard of the move.

/**
 * A term that was moved from Studio to Workshop answers to `studio` too. But a real term of Studio comes first, unless
 * that term was withdrawn before it began, or has ended and the moved term is held or ended later.
 */
export function termsNamed(holdings: Holdings, product: Product): ProductTerm[] {
  const own = termsOf(holdings, product);
  const moved = holdings.terms.filter(({ formerKeys }) => formerKeys?.includes(product.key));
  const rivals = own.filter((term) => !term.endedAt || hasStarted(term, term.endedAt));
  const outlasts = (term: ProductTerm) => rivals.every(({ endedAt }) => endsBefore(endedAt, term.endedAt));
  return moved.some(outlasts) ? moved : own;
}

/**
 * "Studio is cancelled" may say that the customer has left, or only that Studio gave way to Workshop. Guessing would
 * either give Workshop for free or take it away, so the caller must name the package that is held.
 */
export function refuseStopByFormerKey(holdings: Holdings, product: Product): void {
  const moved = termsNamed(holdings, product).find((term) => isHeld(term) && term.key !== product.key);
  if (!moved) return;
  throw conflict(
    'package_moved',
    `the company's term of ${product.key} was moved to ${moved.key}; to stop that term, send packageKey ${moved.key}`,
  );
}
