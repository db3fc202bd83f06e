import { conflict } from '../../../platform/errors.ts';
import { earlierEnd, endsBefore, type Instant, isBefore } from '../../../platform/values/time.ts';
import { type Action, changesQuantityFrom } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { book, putTerms, withdrawOwn } from '../../ledger/model/edits.ts';
import { bookedAfter } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import {
  checkWindow,
  endReasonOf,
  isLive,
  isLiveStatus,
  type ProductTerm,
  type TermStatus,
} from '../../ledger/model/term.ts';
import { isDeactivation, type TermInput } from './model.ts';
import { clearWayToEnd } from './new-end.ts';

/** An end of 23:59:59 and a start at midnight are meant to meet. */
const NO_GAP_MS = 1000;

export function continuesTo({ expiresAt }: ProductTerm, startsAt: Instant): boolean {
  return expiresAt === null || Date.parse(startsAt) - Date.parse(expiresAt) <= NO_GAP_MS;
}

interface DatedChange {
  stored: ProductTerm;
  /** `stored` with the upsert's end and labels. */
  term: ProductTerm;
  from: Instant;
}

/** A later start on a running term: the start stays, the end moves now, and the status and quantity change then. */
export function changeFrom(draft: Draft, { stored, term: sent, from }: DatedChange, input: TermInput): Draft {
  const { status, quantity } = input;
  const goesOn = !isDeactivation(input);
  if (!continuesTo(stored, from) && (isLive(stored) || goesOn)) {
    throw conflict(
      'gap_after_term',
      `startsAt ${from} would leave a gap after the term in force, which ends at ${stored.endsAt}; ` +
        'start no later than that, or send this once it has ended',
    );
  }
  if (goesOn) checkWindow({ startsAt: from, endsAt: sent.expiresAt });
  const renewedFrom = stored.state === 'booked' && sent.expiresAt !== stored.expiresAt ? from : stored.renewedFrom;
  const term = { ...sent, renewedFrom, activeFrom: activeFromOf(sent, from, status) };

  let next = putTerms(draft, [term]);
  if (goesOn) next = clearWayToEnd(next, stored, term, input);
  const at = whenItHoldsSlot(next, term, earlierEnd(from, term.expiresAt) ?? from);
  if (goesOn && quantity !== undefined) next = setQuantityFrom(next, term, quantity ?? 1, at);
  return status ? setStatusFrom(next, term, status, at) : next;
}

/** A trial stays a trial until it is bought. */
function activeFromOf(
  { isTrial, activeFrom, expiresAt }: ProductTerm,
  from: Instant,
  status?: TermStatus,
): Instant | null {
  if (isTrial && status === 'active' && endsBefore(from, expiresAt)) return earlierEnd(activeFrom, from);
  return status === 'trial' && !endsBefore(activeFrom, from) ? null : activeFrom;
}

/** If another term has the slot at `at`, the change waits until that term is over. */
function whenItHoldsSlot(draft: Draft, term: ProductTerm, at: Instant): Instant {
  const holder = holderBeforeMove(draft, at);
  return (holder?.id !== term.id && holder?.expiresAt) || at;
}

/** The slot's term at `at`, before any other term that begins just then. */
function holderBeforeMove(draft: Draft, at: Instant): ProductTerm | undefined {
  return termAt(draft, at, (booking) => booking.action === 'begin' && booking.at === at);
}

function setQuantityFrom(draft: Draft, term: ProductTerm, quantity: number, at: Instant): Draft {
  const cleared = withdrawOwn(draft, term, (booking) => changesQuantityFrom(booking, at));
  if (holderBeforeMove(cleared, at)?.quantity === quantity) return cleared;
  return book(cleared, at, { action: 'alter', quantity }, { goesFirst: true });
}

function setStatusFrom(draft: Draft, term: ProductTerm, status: TermStatus, at: Instant): Draft {
  const lastSwitch = bookedAfter(draft, term).findLast(
    (booking) => (booking.action === 'pause' || booking.action === 'resume') && isBefore(booking.at, at),
  );
  // A row has one date for its status, so a date that is sent again replaces the earlier date.
  const cleared = withdrawOwn(draft, term, (booking) => {
    if (booking.action === 'alter') return Boolean(booking.becomesTrial) && booking.at === at;
    if (booking.at === at) return true;
    if (booking.action === 'cancel') return !isLiveStatus(status);
    return (
      status === 'paused' && booking.action === 'pause' && (booking.id === lastSwitch?.id || isBefore(at, booking.at))
    );
  });
  const then = holderBeforeMove(cleared, at);
  const actions = then?.id === term.id ? actionsTowards(status, then) : [];
  return actions.reduce((next, action) => book(next, at, action, { goesFirst: true }), cleared);
}

function actionsTowards(status: TermStatus, term: ProductTerm): Action[] {
  const endReason = endReasonOf(status);
  if (endReason) return [{ action: 'cancel', endReason }];
  if (status === 'paused') return isLive(term) ? [{ action: 'pause', expiresPaused: false }] : [];
  const resume: Action[] = isLive(term) ? [] : [{ action: 'resume' }];
  const becomesTrial = status === 'trial' && (!term.isTrial || term.activeFrom !== null);
  return becomesTrial ? [...resume, { action: 'alter', becomesTrial }] : resume;
}
