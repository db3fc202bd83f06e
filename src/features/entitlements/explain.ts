import type { z } from 'zod';
import { choice } from '../../platform/input/fields.ts';
import { groupBy } from '../../platform/values/objects.ts';
import { compareInstants, endsBefore, type Instant } from '../../platform/values/time.ts';
import { allowsAddon, type Catalog, type Module, type Product, productsMapping } from '../catalog/model.ts';
import { type Holdings, termsAndGrants } from '../ledger/rules/holdings.ts';
import { phasesOf } from '../ledger/rules/schedule.ts';
import { moduleKeysOf } from '../ledger/rules/state.ts';
import { endOf, hasStarted, isLive, productOf, type Term } from '../ledger/rules/terms.ts';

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
  startsAt: Instant | null;
  offeredBy: Product[];
}

/** A stretch, from now on, in which a term is in force. */
interface Span {
  term: Term;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** Says of any module why the company has it or has not. It expects settled holdings. */
export function explainer(holdings: Holdings, catalog: Catalog, now: Instant): (module: Module) => Explanation {
  const terms = termsAndGrants(holdings);
  const spans: Span[] = [...phasesOf(holdings, now), ...holdings.grants.map((term) => ({ ...term, term }))]
    .filter(({ term }) => isLive(term))
    .sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  const spansOfTerm = groupBy(spans, ({ term }) => `${term.kind} ${term.key}`);
  const spansGiving = byModule(spans, ({ term }) => moduleKeysOf(term, catalog));
  const termsGiving = byModule(terms, (term) => moduleKeysOf(term, catalog));
  const withholding = byModule(terms, (term) => (term.inForceSince && productOf(term, catalog)?.moduleKeys) || []);
  const base = holdings.terms.find((term) => term.kind === 'package' && term.inForceSince);
  const offers = (module: Module) =>
    productsMapping(catalog, 'addon', module).filter(
      ({ key, isActive }) => isActive && allowsAddon(base && productOf(base, catalog), key),
    );

  return (module) => {
    const blank = {
      module,
      sources: [],
      enabledUntil: null,
      reason: null,
      cause: undefined,
      startsAt: null,
      offeredBy: [],
    };
    if (!module.isActive) return { ...blank, reason: 'module_inactive' };
    const giving = termsGiving(module);
    const sources = giving
      .filter((term) => term.inForceSince)
      .map((term) => ({ term, until: firstGap(spansOfTerm.get(`${term.kind} ${term.key}`) ?? [], now) }));
    if (sources.length > 0) return { ...blank, sources, enabledUntil: firstGap(spansGiving(module), now) };
    return { ...blank, offeredBy: offers(module), ...whyNot(giving, spansGiving(module), withholding(module)) };
  };
}

function byModule<Item>(items: readonly Item[], keysOf: (item: Item) => readonly string[]): (module: Module) => Item[] {
  const groups = groupBy(
    items.flatMap((item) => keysOf(item).map((key) => ({ key, item }))),
    ({ key }) => key,
  );
  return ({ key }) => groups.get(key)?.map(({ item }) => item) ?? [];
}

/** The first instant from `now` that none of the spans covers. They are in order of their starts. */
function firstGap(spans: Span[], now: Instant): Instant | null {
  let reached = now;
  for (const span of spans) {
    if (!hasStarted(span, reached)) break;
    if (span.endsAt === null) return null;
    if (endsBefore(reached, span.endsAt)) reached = span.endsAt;
  }
  return reached;
}

function whyNot(
  giving: Term[],
  spans: Span[],
  withholding: Term[],
): Pick<Explanation, 'reason'> & Partial<Explanation> {
  const paused = giving.filter(({ status }) => status === 'paused');
  const coming = spans.find(({ term }) => !paused.some(({ id }) => id === term.id));
  if (coming) return { reason: 'scheduled', cause: coming.term, startsAt: coming.startsAt };
  if (paused[0]) return { reason: 'paused', cause: paused[0] };
  if (withholding[0]) return { reason: 'earlier_mapping', cause: withholding[0] };
  const [cause] = giving.filter(wasEverHeld).sort((a, b) => compareInstants(endOf(b), endOf(a)));
  return { reason: cause ? 'ended' : 'never_bought', cause };
}

/** Switching off a product that the company never had leaves a blank row behind. */
function wasEverHeld({ status, startsAt, endsAt, createdAt, updatedAt }: Term): boolean {
  return status !== 'inactive' || startsAt !== null || endsAt !== null || createdAt !== updatedAt;
}
