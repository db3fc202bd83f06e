import { conflict } from '../../../platform/errors.ts';
import { hasId, sortedSet } from '../../../platform/values/objects.ts';
import { earlierEnd, endsBefore, isBefore } from '../../../platform/values/time.ts';
import { allowsAddon } from '../../catalog/model.ts';
import { advance } from '../../ledger/model/advance.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { dropAddonsFor, tieAddonToBase } from '../../ledger/model/edits.ts';
import type { Holdings } from '../../ledger/model/holdings.ts';
import { overlap, type Phase, phasesOf } from '../../ledger/model/schedule.ts';
import { isHeld, isLive, type ProductTerm, productOf } from '../../ledger/model/term.ts';

/** A package and an add-on that would be held at the same time, against the package's `allowedAddons`. */
interface Clash {
  base: Phase;
  addon: Phase;
}

/** The package that an instruction assigns, and whether the caller consents to losing the add-ons that it forbids. */
interface Move {
  term: ProductTerm;
  dropsIncompatible?: boolean | null;
}

/** Refuses a change that adds a clash. With consent, a move instead ends the add-ons when it takes effect. */
export function resolveClashes(before: Draft, proposed: Draft, move?: Move): Draft {
  const heldBefore = before.terms.filter(isHeld);
  const sold = proposed.terms.find((term) => term.kind === 'addon' && isHeld(term) && !hasId(heldBefore, term.id));
  const after = sold ? tieAddonToBase(proposed, sold) : proposed;
  const added = clashesAdded(before, after);
  const unrelated = added.find(({ base }) => base.term.id !== move?.term.id);
  if (unrelated) {
    const { startsAt, term } = unrelated.base;
    const wayOut =
      startsAt && isBefore(after.now, startsAt) ? `end the add-on by ${startsAt}` : 'move to a package that allows it';
    throw conflict(
      'incompatible_addon',
      `allowedAddons of package ${term.key} does not include ${unrelated.addon.term.key}; ${wayOut}, or add it to that list`,
    );
  }
  if (!move || added.length === 0) return after;

  const stranded = sortedSet(added.map(({ addon }) => addon.term.key));
  if (!move.dropsIncompatible) {
    throw conflict(
      'incompatible_addon',
      `allowedAddons of package ${move.term.key} does not include ${stranded.join(', ')}, which the company holds; ` +
        'send dropIncompatibleAddons: true to end them when the move takes effect',
    );
  }
  // A package that is only paused strands nothing yet.
  return isLive(move.term) ? dropAddonsFor(after, move.term, stranded) : after;
}

export function clashesAdded(before: Draft, after: Draft): Clash[] {
  const held = after.terms.filter(isHeld);
  const forbids = (base: ProductTerm) =>
    held.some(({ kind, key }) => kind === 'addon' && !allowsAddon(productOf(base, after.catalog), key));
  const clashes = held.some(forbids) ? clashesOf(advance(after, after.now).holdings, after) : [];
  const known = clashes.length > 0 ? clashesOf(before, before) : [];
  return clashes.filter(
    ({ base, addon }) =>
      !known.some((old) => old.base.term.key === base.term.key && old.addon.term.key === addon.term.key),
  );
}

function clashesOf(holdings: Holdings, { catalog, now }: Draft): Clash[] {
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
