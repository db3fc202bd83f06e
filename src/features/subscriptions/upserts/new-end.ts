import { endsBefore } from '../../../platform/values/time.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { withdrawOvertaken } from '../../ledger/model/edits.ts';
import type { ProductTerm } from '../../ledger/model/term.ts';
import { endOutlastedTerms } from '../../ledger/model/trials.ts';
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
  return stored.state === 'in_force' ? endOutlastedTerms(cleared, term) : cleared;
}
