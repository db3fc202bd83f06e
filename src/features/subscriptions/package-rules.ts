import { conflict } from '../../platform/errors.ts';
import { sortedSet } from '../../platform/objects.ts';
import { compareInstants, type Instant, isBefore } from '../../platform/time.ts';
import { allowsAddon, type Catalog, type Product } from '../catalog/model.ts';
import { hasStarted, isHeld, isScheduled, type ProductTerm, type Term, withTerms } from '../ledger/rules/terms.ts';
import { advance, timeline } from '../ledger/rules/timeline.ts';
import type { Account } from '../ledger/writing/account.ts';

// A rule refuses only what a change would add. What a company already holds is never checked again,
// so tightening a rule takes nothing away.

interface Clash {
  base: Term;
  addon: Term;
}

/** Refuses a term that breaks a rule of the catalog, or returns it with the add-ons that it will drop. */
export function checkRules(
  account: Account,
  product: Product,
  term: ProductTerm,
  dropsIncompatible?: boolean | null,
): ProductTerm {
  const { terms, catalog, now } = account;
  if (terms.includes(term) || !isHeld(term)) return term;
  const held = terms.find((stored) => stored.id === term.id && isHeld(stored));
  // Moving a start changes what the term follows, so it is checked like a new one.
  if (!held || startOf(held, now) !== startOf(term, now)) checkAssignment(account, product, term);

  const known = clashes(terms, catalog, now);
  const added = clashes(advance(withTerms(terms, [term]), now), catalog, now, held ? undefined : term).filter(
    ({ base, addon }) => !known.some((old) => old.base.id === base.id && old.addon.id === addon.id),
  );
  const [first] = added;
  if (!first) return term;
  if (term.kind === 'addon' || added.some(({ base }) => base.id !== term.id)) {
    const { base, addon } = added.find((clash) => clash.base.id !== term.id) ?? first;
    const wayOut = isScheduled(base, now) ? `end the add-on by ${base.startsAt}` : 'move to a package that allows it';
    throw conflict(
      `allowedAddons of package ${base.key} does not include ${addon.key}; ${wayOut}, or add it to that list`,
    );
  }

  const stranded = sortedSet(added.map(({ addon }) => addon.key));
  if (dropsIncompatible) return { ...term, dropsAddonKeys: sortedSet([...(term.dropsAddonKeys ?? []), ...stranded]) };
  throw conflict(
    `allowedAddons of package ${term.key} does not include ${stranded.join(', ')}, which the company holds; ` +
      'send dropIncompatibleAddons: true to end them when the move takes effect',
  );
}

function checkAssignment({ terms, catalog, now }: Account, product: Product, term: Term): void {
  const start = startOf(term, now);
  const others = terms.filter(({ id }) => id !== term.id);
  if (product.kind === 'addon') {
    const hasBase = termsWhile(others, (at) => !isBefore(start, at)).some(
      (other) => other.kind === 'package' && other.inForceSince,
    );
    if (product.requiresBasePackage && !hasBase) {
      throw conflict(
        `requiresBasePackage: addon ${product.key} needs a package in force when it starts; assign one first`,
      );
    }
    return;
  }

  // Just before the start, so that a package that ends at that very instant still counts.
  const packages = termsWhile(others, (at) => isBefore(at, start)).filter((other) => other.kind === 'package');
  const left =
    packages.find((other) => other.inForceSince) ??
    packages.find((other) => other.status === 'paused' && hasStarted(other, start));
  const old = left && catalog.package.get(left.key);
  if (!old && product.requiresBasePackage) {
    throw conflict(
      `requiresBasePackage: package ${product.key} can be reached only by a move; assign another package first`,
    );
  }
  const targets = [...(old?.upgradeTargets ?? []), ...(old?.downgradeTargets ?? [])];
  if (old && (old.upgradeTargets || old.downgradeTargets) && !targets.includes(product.key)) {
    const alternatives = targets.length > 0 ? `move to ${targets.join(' or ')}, or ` : '';
    throw conflict(
      `upgradeTargets and downgradeTargets of package ${old.key} do not include ${product.key}; ${alternatives}add it to one of them`,
    );
  }
}

/** The terms after every coming start and end that `applies` accepts. */
function termsWhile(terms: readonly Term[], applies: (at: Instant) => boolean): readonly Term[] {
  return timeline(terms).findLast(({ at }) => applies(at))?.terms ?? terms;
}

/**
 * Each package and add-on that the company would hold at the same time against the package's rule. An
 * add-on that the package will drop is no clash, unless it is being `newlySold`.
 */
function clashes(terms: readonly Term[], catalog: Catalog, now: Instant, newlySold?: Term): Clash[] {
  const held = terms.filter(isHeld);
  const packages = held.filter((term) => term.kind === 'package');
  return packages.flatMap((base) => {
    const successors = packages.filter((other) => isScheduled(other, startOf(base, now)));
    const baseEnds = [base.endsAt, ...successors.map(({ startsAt }) => startsAt)];
    return held
      .filter((addon) => addon.kind === 'addon' && !allowsAddon(catalog.package.get(base.key), addon.key))
      .filter((addon) => addon.id === newlySold?.id || !base.dropsAddonKeys?.includes(addon.key))
      .filter((addon) => {
        const [, overlapStart = now] = [startOf(base, now), startOf(addon, now)].sort(compareInstants);
        return [...baseEnds, addon.endsAt].every((end) => end === null || isBefore(overlapStart, end));
      })
      .map((addon) => ({ base, addon }));
  });
}

function startOf(term: Term, now: Instant): Instant {
  return hasStarted(term, now) ? now : (term.startsAt ?? now);
}
