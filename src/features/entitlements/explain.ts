import type { z } from 'zod';
import { choice } from '../../platform/fields.ts';
import { compareInstants, type Instant } from '../../platform/time.ts';
import { allowsAddon, type Catalog, type Module, type Product } from '../catalog/model.ts';
import { moduleKeysOf } from '../ledger/rules/state.ts';
import { isHeld, isLive, productOf, type Term } from '../ledger/rules/terms.ts';
import { timeline } from '../ledger/rules/timeline.ts';

export const disabledReason = choice(
  'DisabledReason',
  'Why a module is not enabled. The first that applies is given.',
  {
    module_inactive: 'The module is switched off for everyone.',
    scheduled: 'Something that gives it starts later.',
    paused: 'What gives it is paused.',
    earlier_mapping: 'A product in force gives it to new holders, but this company is on an earlier mapping.',
    ended: 'What gave it has ended.',
    never_bought: 'The company has never had anything that gives it.',
  },
);

export interface Source {
  term: Term;
  /** When it goes out of force by the stored dates, a scheduled move included. */
  until: Instant | null;
}

export interface Explanation {
  module: Module;
  sources: Source[];
  enabledUntil: Instant | null;
  reason: z.output<typeof disabledReason> | null;
  /** The term that the reason is about. */
  cause: Term | undefined;
  offeredBy: Product[];
}

/** Says of every module why the company has it or has not. It expects settled terms. */
export function explainModules(terms: readonly Term[], catalog: Catalog): Explanation[] {
  const future = timeline(terms);
  const base = terms.find((term) => term.kind === 'package' && term.inForceSince);
  const firstWithout = (matches: (term: Term) => boolean) =>
    future.find((step) => !step.terms.some((term) => term.inForceSince && matches(term)))?.at ?? null;

  return [...catalog.module.values()].map((module): Explanation => {
    const gives = (term: Term) => moduleKeysOf(term, catalog).includes(module.key);
    const giving = module.isActive ? terms.filter((term) => term.inForceSince && gives(term)) : [];
    if (giving.length > 0) {
      const sources = giving.map((term) => ({ term, until: firstWithout(({ id }) => id === term.id) }));
      return { module, sources, enabledUntil: firstWithout(gives), reason: null, cause: undefined, offeredBy: [] };
    }
    const offeredBy = [...catalog.addon.values()].filter(
      ({ key, isActive, moduleKeys }) =>
        module.isActive &&
        isActive &&
        moduleKeys.includes(module.key) &&
        allowsAddon(base && catalog.package.get(base.key), key),
    );
    return { module, sources: [], enabledUntil: null, offeredBy, ...whyNot(module, terms, catalog) };
  });
}

function whyNot(module: Module, terms: readonly Term[], catalog: Catalog): Pick<Explanation, 'reason' | 'cause'> {
  if (!module.isActive) return { reason: 'module_inactive', cause: undefined };
  const giving = terms.filter((term) => moduleKeysOf(term, catalog).includes(module.key));
  const candidates = [
    ['scheduled', giving.filter(isLive).sort((a, b) => compareInstants(a.startsAt, b.startsAt))],
    ['paused', giving.filter(isHeld)],
    [
      'earlier_mapping',
      terms.filter((term) => term.inForceSince && productOf(term, catalog)?.moduleKeys.includes(module.key)),
    ],
    ['ended', giving.filter(wasEverHeld).sort((a, b) => compareInstants(endOf(b), endOf(a)))],
  ] as const;
  const [reason, [cause]] = candidates.find(([, causes]) => causes.length > 0) ?? ['never_bought', []];
  return { reason, cause };
}

/** Switching off a product that the company never had leaves a blank row behind. */
function wasEverHeld({ status, startsAt, endsAt, createdAt, updatedAt }: Term): boolean {
  return status !== 'inactive' || startsAt !== null || endsAt !== null || createdAt !== updatedAt;
}

/** A term that was switched off ended when its row was last written. */
export function endOf({ status, endsAt, updatedAt }: Term): Instant {
  return status === 'expired' && endsAt && compareInstants(endsAt, updatedAt) <= 0 ? endsAt : updatedAt;
}
