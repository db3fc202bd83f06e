import { type Instant, instantFromMs, notBefore } from '../../../platform/values/time.ts';
import type { Slot } from '../../ledger/model/booking.ts';
import { compare, type OwnershipChange } from '../../ledger/model/comparison.ts';
import type { View } from '../../ledger/model/head.ts';
import type { Holdings } from '../../ledger/model/holdings.ts';
import { holdingsAt } from '../../ledger/model/schedule.ts';

export interface Timing {
  slot: Slot;
  /** When the operation takes effect. */
  at: Instant;
  preventsChange: boolean;
}

/** What an operation does to a company, with the holdings that its warnings are worked out from. */
export interface Effects extends OwnershipChange, Timing {
  /** The company as the operation found it. */
  view: View;
  /** Its holdings as the operation left them. */
  revised: Holdings;
  justBefore: Holdings;
  /** Its holdings at `at`. */
  upon: Holdings;
}

/**
 * Compares what a company owns just before an operation takes effect with what it owns at that instant. An operation
 * that prevents a change, such as a renewal, is compared with what the company would have owned then without it.
 */
export function effectsOf(view: View, revised: Holdings, timing: Timing): Effects {
  const { at, preventsChange } = timing;
  const justBefore = holdingsAt(view.holdings, notBefore(view.now, instantFromMs(Date.parse(at) - 1)));
  const [otherwise, upon] = [preventsChange ? holdingsAt(justBefore, at) : justBefore, holdingsAt(revised, at)];
  const change = compare({ ...view, holdings: otherwise }, { ...view, holdings: upon });
  return { view, revised, justBefore, upon, ...timing, ...change };
}
