import { compareInstants, isBefore, notBefore } from '../../../platform/values/time.ts';
import type { Account } from '../../ledger/model/account.ts';
import { BASE } from '../../ledger/model/booking.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { endTerms, withdraw } from '../../ledger/model/edits.ts';
import { holderOf, occupantsOf, termsIn } from '../../ledger/model/holdings.ts';
import { termAt } from '../../ledger/model/schedule.ts';
import { isLive } from '../../ledger/model/term.ts';
import { isStop, isUndated, type SubscriptionInput } from './model.ts';

// What an upsert of the base means when it names no package.

const DEFAULT_PACKAGE = 'basic';

export function impliedPackageKey({ holdings, now }: Account, input: SubscriptionInput): string {
  const { status, startsAt } = input;
  const packages = termsIn(holdings, BASE);
  const holder = holderOf(holdings, BASE, now);
  const stopsLater = isStop(input) && startsAt && isBefore(now, startsAt);
  const resumes = status && !isStop(input) && isUndated(input);
  // A package that was sold paused beside another has no `phaseSince`.
  const pausedWhileInForce = holder?.phaseSince && holder;
  const [booked] = packages
    .filter(({ state }) => state === 'booked')
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  // A package and the successor that was cancelled with it changed together. The earlier of them was the company's.
  const [latest] = packages.sort(
    (a, b) => compareInstants(b.updatedAt, a.updatedAt) || compareInstants(a.startsAt, b.startsAt),
  );
  const candidates = [
    stopsLater && termAt({ ...holdings, slot: BASE }, startsAt, ({ at }) => at === startsAt),
    (holder?.state === 'in_force' || resumes) && holder,
    status === 'paused' && pausedWhileInForce,
    booked,
    pausedWhileInForce,
    latest,
  ];
  return candidates.flatMap((term) => (term ? term.key : []))[0] ?? DEFAULT_PACKAGE;
}

/** A deactivation that names no package is also meant for whatever would have the slot next. */
export function stopSuccessors(draft: Draft, { startsAt }: SubscriptionInput): Draft {
  const from = notBefore(draft.now, startsAt);
  const waiting = from === draft.now ? occupantsOf(draft, BASE, from).filter(isLive) : [];
  const ended = endTerms(draft, waiting, 'cancelled');
  return withdraw(ended, ({ at, action }) => isBefore(from, at) || (at === from && action === 'begin'));
}
