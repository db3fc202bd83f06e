import type { z } from 'zod';
import { choice } from '../../../platform/input/fields.ts';
import { compareText } from '../../../platform/values/objects.ts';
import { compareInstants, earlierEnd, endsBefore, type Instant } from '../../../platform/values/time.ts';
import { BASE, nameOfSlot } from '../../ledger/model/booking.ts';
import type { LimitChange } from '../../ledger/model/comparison.ts';
import { type Holdings, holderOf } from '../../ledger/model/holdings.ts';
import { phasesIn } from '../../ledger/model/schedule.ts';
import { moduleKeysOf, rulesOf } from '../../ledger/model/sources.ts';
import { isBareTrial, type ProductTerm } from '../../ledger/model/term.ts';
import type { Effects } from './effects.ts';

export const warningCode = choice('OperationWarningCode', 'What may be unintended about an operation.', {
  over_limit: 'A `limit` resource falls below what is in use.',
  redundant_addon: 'An add-on has no rules, and the package gives all its modules.',
  paid_time_lost: 'The slot is paid for a shorter time than it was.',
  currency_changed: "The new term's currency is not the replaced term's.",
  company_not_active: 'A term begins or resumes for a company that is suspended, rejected or archived.',
});

export interface Warning {
  code: z.output<typeof warningCode>;
  message: string;
}

const CLOSED_STATUSES = ['suspended', 'rejected', 'archived'];

/** `used` has the counts of the `loweredLimits`, by resource key. */
export function warningsOf(effects: Effects, used: ReadonlyMap<string, number>): Warning[] {
  const messages: Record<Warning['code'], string[]> = {
    over_limit: overLimit(effects, used),
    redundant_addon: redundantAddons(effects),
    paid_time_lost: effects.preventsChange ? [] : paidTimeLost(effects),
    currency_changed: effects.preventsChange ? [] : currencyChanged(effects),
    company_not_active: companyNotActive(effects),
  };
  return warningCode.options.flatMap((code) => messages[code].map((message) => ({ code, message })));
}

/** The standing amounts, such as seats, that fall. A quota that falls leaves nothing to give back. */
export function loweredLimits({ limitsChanged, view }: Effects): LimitChange[] {
  return limitsChanged.filter(
    ({ resourceKey, before, after }) =>
      view.catalog.resource.get(resourceKey)?.type === 'limit' && (after ?? Infinity) < (before ?? Infinity),
  );
}

function overLimit(effects: Effects, used: ReadonlyMap<string, number>): string[] {
  return loweredLimits(effects).flatMap(({ resourceKey, after }) => {
    const inUse = used.get(resourceKey) ?? 0;
    return inUse > (after ?? Infinity) ? `${inUse} ${resourceKey} are in use, and the new limit is ${after}` : [];
  });
}

function redundantAddons({ upon, at, view: { catalog } }: Effects): string[] {
  const base = holderOf(upon, BASE, at);
  if (!base?.inForceSince) return [];
  const isRedundant = (addon: ProductTerm) => {
    const moduleKeys = moduleKeysOf(addon, catalog);
    const givesOnlyModules = moduleKeys.length > 0 && rulesOf(addon, catalog).length === 0;
    return givesOnlyModules && moduleKeys.every((key) => moduleKeysOf(base, catalog).includes(key));
  };
  return upon.terms
    .filter((term) => term.kind === 'addon' && term.inForceSince && isRedundant(term))
    .sort((a, b) => compareText(a.key, b.key))
    .map(({ key }) => `add-on ${key} gives nothing that package ${base.key} does not`);
}

/** An open term and a trial have no paid time to lose, but either makes up for the paid time that it replaces. */
function paidTimeLost({ view, revised, slot }: Effects): string[] {
  const { now } = view;
  const paidEndsOf = (holdings: Holdings, counts: (term: ProductTerm) => boolean): (Instant | null)[] =>
    phasesIn(holdings, slot, now).flatMap(({ term, endsAt }) =>
      counts(term) ? [earlierEnd(term.paidUntil, endsAt)] : [],
    );
  const before = paidEndsOf(view.holdings, (term) => term.paidUntil !== null && !isBareTrial(term))
    .sort(compareInstants)
    .at(-1);
  if (!before) return [];
  const after = paidEndsOf(revised, () => true).reduce((last, end) => (endsBefore(last, end) ? end : last), now);
  return endsBefore(after, before) ? [`${nameOfSlot(slot)} was paid until ${before}, and now only until ${after}`] : [];
}

function currencyChanged({ justBefore, upon, slot, at }: Effects): string[] {
  const [before, after] = [justBefore, upon].map((holdings) => holderOf(holdings, slot, at)?.price?.currency);
  return before && after && before !== after ? [`the price was in ${before}, and is now in ${after}`] : [];
}

function companyNotActive({ justBefore, upon, slot, at, view: { companyStatus } }: Effects): string[] {
  if (!CLOSED_STATUSES.includes(companyStatus)) return [];
  const [before, after] = [holderOf(justBefore, slot, at), holderOf(upon, slot, at)];
  const comesIntoForce = after?.inForceSince && !(before?.id === after.id && before.inForceSince);
  return comesIntoForce ? [`${after.key} comes into force for a company that is ${companyStatus}`] : [];
}
