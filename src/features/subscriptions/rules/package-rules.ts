import { type CoreError, conflict } from '../../../platform/errors.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Product } from '../../catalog/model.ts';
import { BASE } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { termsOf } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { hasExpired, isHeld, isLive, type ProductTerm, productOf } from '../../ledger/model/term.ts';
import { returnsFromTrial } from '../../ledger/model/trials.ts';

// A rule refuses only what a change would add. What a company already holds is never checked again,
// so tightening a rule takes nothing away.

/** A holder can be changed, whatever has become of the product. */
export function isOnSale(draft: Draft, product: Product): boolean {
  return product.isActive || termsOf(draft, product).some(isHeld);
}

export function refuseUnlessOnSale(draft: Draft, product: Product): void {
  if (!isOnSale(draft, product)) throw notOnSale(product);
}

export function notOnSale(product: Product): CoreError {
  return conflict(
    'not_on_sale',
    `${product.kind} ${product.key} is ${product.lifecycleStatus}, so it cannot be newly assigned; make it active first`,
  );
}

/** Why the catalog refuses to let `term` begin at `at` in the place of `previous`. Undefined if it allows that. */
export function whyNotAssignable(
  draft: Draft,
  term: ProductTerm,
  at: Instant,
  previous: ProductTerm | undefined,
): CoreError | undefined {
  const requiresBase = productOf(term, draft.catalog)?.requiresBasePackage;
  if (term.kind === 'addon') {
    const base = requiresBase && termAt({ ...draft, slot: BASE }, at);
    if (!requiresBase || (base && isLive(base) && !hasExpired(base, at))) return undefined;
    return conflict(
      'base_package_required',
      `requiresBasePackage: addon ${term.key} needs a package in force when it starts; assign one first`,
    );
  }

  const old = previous && productOf(previous, draft.catalog);
  if (!old) {
    if (!requiresBase) return undefined;
    return conflict(
      'base_package_required',
      `requiresBasePackage: package ${term.key} can be reached only by a move; assign another package first`,
    );
  }
  const targets = [...(old.upgradeTargets ?? []), ...(old.downgradeTargets ?? [])];
  const staysOrReturns = old.key === term.key || returnsFromTrial(draft, term);
  if (staysOrReturns || targets.includes(term.key) || !(old.upgradeTargets || old.downgradeTargets)) return undefined;
  const alternatives = targets.length > 0 ? `move to ${targets.join(' or ')}, or ` : '';
  return conflict(
    'move_not_allowed',
    `upgradeTargets and downgradeTargets of package ${old.key} do not include ${term.key}; ${alternatives}add it to one of them`,
  );
}

export function refuseUnlessAssignable(...question: Parameters<typeof whyNotAssignable>): void {
  const refusal = whyNotAssignable(...question);
  if (refusal) throw refusal;
}

/** A package comes back as it was sold, but an add-on still needs its base. */
export function refuseUnlessRevivable(draft: Draft, term: ProductTerm): void {
  if (term.kind === 'addon') refuseUnlessAssignable(draft, term, draft.now, undefined);
}
