import { endsBefore } from '../../../platform/values/time.ts';
import { isCovered } from '../../ledger/model/cover.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { endTerms, withdrawOvertaken } from '../../ledger/model/edits.ts';
import { termsIn } from '../../ledger/model/holdings.ts';
import { isBareTrial, type ProductTerm } from '../../ledger/model/term.ts';
import type { TermInput } from './model.ts';

/**
 * Removes what stands in the way of the end that an upsert leaves a term with. Only a longer term overtakes a move,
 * and only an end that was sent overtakes a cancellation.
 */
export function clearWayToEnd(draft: Draft, stored: ProductTerm, term: ProductTerm, { endsAt }: TermInput): Draft {
  const cleared = withdrawOvertaken(draft, term, term.expiresAt, {
    moves: endsBefore(stored.expiresAt, term.expiresAt),
    cancellations: endsAt !== undefined && endsBefore(stored.endsAt, endsAt) ? 'own' : 'none',
  });
  // A trial that is bought for at least as long as the terms under it no longer gives way to them.
  const waiting = termsIn(cleared, draft.slot).filter(isCovered);
  const outlastsAll = waiting.every(({ paidUntil }) => !endsBefore(term.expiresAt, paidUntil));
  const isBought = stored.state === 'in_force' && !isBareTrial(term);
  return isBought && outlastsAll ? endTerms(cleared, waiting, 'replaced') : cleared;
}
