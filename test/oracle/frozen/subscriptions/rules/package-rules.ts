import { allowsAddon, type Catalog } from '../../../../../src/features/catalog/model.ts';
import { conflict } from '../../../../../src/platform/errors.ts';
import { sortedSet, without } from '../../../../../src/platform/values/objects.ts';
import { earlierEnd, endsBefore, type Instant, isBefore } from '../../../../../src/platform/values/time.ts';
import { advance } from '../../ledger/rules/advance.ts';
import { dropAddons } from '../../ledger/rules/carry-out.ts';
import { BASE, beginningOf, type Holdings, rebook } from '../../ledger/rules/holdings.ts';
import { overlap, type Phase, phasesOf, termAt } from '../../ledger/rules/schedule.ts';
import { hasExpired, isHeld, isLive, type ProductTerm, productOf } from '../../ledger/rules/terms.ts';
import type { Desk } from './desk.ts';

// A rule refuses only what a change would add. What a company already holds is never checked again,
// so tightening a rule takes nothing away.

/** Why the catalog refuses that `term` begins at `at`, in the place of `left`, if it does. */
export function whyNotAssignable(
  { holdings, catalog }: Pick<Desk, 'holdings' | 'catalog'>,
  term: ProductTerm,
  at: Instant,
  left: ProductTerm | undefined,
): string | undefined {
  const requiresBase = productOf(term, catalog)?.requiresBasePackage;
  if (term.kind === 'addon') {
    const base = requiresBase && termAt(holdings, BASE, at);
    if (!requiresBase || (base && isLive(base) && !hasExpired(base, at))) return undefined;
    return `requiresBasePackage: addon ${term.key} needs a package in force when it starts; assign one first`;
  }

  const old = left && productOf(left, catalog);
  if (!old) {
    if (!requiresBase) return undefined;
    return `requiresBasePackage: package ${term.key} can be reached only by a move; assign another package first`;
  }
  const targets = [...(old.upgradeTargets ?? []), ...(old.downgradeTargets ?? [])];
  const staysOrReturns =
    old.key === term.key || holdings.terms.some(({ key, isCovered }) => isCovered && key === term.key);
  if (staysOrReturns || targets.includes(term.key) || !(old.upgradeTargets || old.downgradeTargets)) return undefined;
  const alternatives = targets.length > 0 ? `move to ${targets.join(' or ')}, or ` : '';
  return `upgradeTargets and downgradeTargets of package ${old.key} do not include ${term.key}; ${alternatives}add it to one of them`;
}

export function refuseUnlessAssignable(...question: Parameters<typeof whyNotAssignable>): void {
  const refusal = whyNotAssignable(...question);
  if (refusal) throw conflict(refusal);
}

/** A package and an add-on that would be held at the same time, against the package's list. */
interface Clash {
  base: Phase;
  addon: Phase;
}

export function clashesAdded({ holdings, catalog, now }: Desk, proposed: Holdings): Clash[] {
  const held = proposed.terms.filter(isHeld);
  const forbids = (base: ProductTerm) =>
    held.some(({ kind, key }) => kind === 'addon' && !allowsAddon(productOf(base, catalog), key));
  const clashes = held.some(forbids) ? clashesOf(advance(proposed, now).holdings, catalog, now) : [];
  const known = clashes.length > 0 ? clashesOf(holdings, catalog, now) : [];
  return clashes.filter(
    ({ base, addon }) =>
      !known.some((old) => old.base.term.key === base.term.key && old.addon.term.key === addon.term.key),
  );
}

function clashesOf(holdings: Holdings, catalog: Catalog, now: Instant): Clash[] {
  // A term that an upsert paused holds its slot past its end, but can no longer come into force.
  const phases = phasesOf(holdings, now)
    .map((phase) => ({ ...phase, endsAt: earlierEnd(phase.endsAt, phase.term.expiresAt) }))
    .filter(({ endsAt }) => endsBefore(now, endsAt));
  const addons = phases.filter(({ term }) => term.kind === 'addon');
  return phases
    .filter(({ term }) => term.kind === 'package')
    .flatMap((base) =>
      addons
        .filter((addon) => !allowsAddon(productOf(base.term, catalog), addon.term.key) && overlap(base, addon))
        .map((addon) => ({ base, addon })),
    );
}

/**
 * Refuses holdings that add a clash. `move` is the package being assigned, if one is: with its
 * consent, the add-ons that it strands end when it takes effect.
 */
export function resolveClashes(
  desk: Desk,
  proposed: Holdings,
  move?: { term: ProductTerm; dropsIncompatible?: boolean | null },
): Holdings {
  const holdings = followBase(desk, proposed);
  const added = clashesAdded(desk, holdings);
  const foreign = added.find(({ base }) => base.term.id !== move?.term.id);
  if (foreign) {
    const { startsAt, term } = foreign.base;
    const wayOut =
      startsAt && isBefore(desk.now, startsAt) ? `end the add-on by ${startsAt}` : 'move to a package that allows it';
    throw conflict(
      `allowedAddons of package ${term.key} does not include ${foreign.addon.term.key}; ${wayOut}, or add it to that list`,
    );
  }
  if (!move || added.length === 0) return holdings;

  const stranded = sortedSet(added.map(({ addon }) => addon.term.key));
  if (!move.dropsIncompatible) {
    throw conflict(
      `allowedAddons of package ${move.term.key} does not include ${stranded.join(', ')}, which the company holds; ` +
        'send dropIncompatibleAddons: true to end them when the move takes effect',
    );
  }
  const booking = beginningOf(holdings, move.term);
  // A package that is only paused strands nothing yet.
  if (!booking) return isLive(move.term) ? dropAddons(holdings, stranded) : holdings;
  return rebook(holdings, { ...booking, endsAddons: sortedSet([...(booking.endsAddons ?? []), ...stranded]) });
}

/** An add-on that is sold later ends with a cancelled base if it requires one, but no move has consent to end it. */
function followBase({ holdings, catalog }: Desk, proposed: Holdings): Holdings {
  const wasHeld = ({ id }: ProductTerm) => holdings.terms.some((old) => old.id === id && isHeld(old));
  const sold = proposed.terms.find((term) => term.kind === 'addon' && isHeld(term) && !wasHeld(term));
  if (!sold) return proposed;
  const bookings = proposed.bookings.map((booking) => {
    if (!('endsAddons' in booking) || !booking.endsAddons) return booking;
    const others = without(booking.endsAddons, [sold.key]);
    const endsIt = booking.action === 'cancel' && productOf(sold, catalog)?.requiresBasePackage;
    return { ...booking, endsAddons: endsIt ? sortedSet([...others, sold.key]) : others };
  });
  return { ...proposed, bookings };
}
