import type { z } from 'zod';
import { choice } from '../../platform/input/fields.ts';
import { groupBy, hasId } from '../../platform/values/objects.ts';
import { compareInstants, endsBefore, type Instant } from '../../platform/values/time.ts';
import { allowsAddon, type Module, type Product, productsMapping } from '../catalog/model.ts';
import type { View } from '../ledger/model/head.ts';
import { termsAndGrants } from '../ledger/model/holdings.ts';
import { moduleKeysOf } from '../ledger/model/resolve.ts';
import { phasesOf } from '../ledger/model/schedule.ts';
import { endOf, hasStarted, isHeld, isLive, productOf, statusOf, type Term } from '../ledger/model/term.ts';
import type { PastSources } from '../ledger/read.ts';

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
  endedAt: Instant | null;
  offeredBy: Product[];
}

/** A stretch, from now on, in which a term is in force. */
interface Span {
  term: Term;
  startsAt: Instant | null;
  endsAt: Instant | null;
}

/** Says of any module why the company has it or has not. */
export function explainer(view: View, { endedGrants, losses }: PastSources): (module: Module) => Explanation {
  const { holdings, catalog, now } = view;
  const terms = [...termsAndGrants(holdings), ...endedGrants.filter(({ id }) => !hasId(holdings.grants, id))];
  const spans: Span[] = [
    ...phasesOf(holdings, now).filter(({ term }) => isLive(term)),
    ...holdings.grants.filter(isHeld).map((term) => ({ ...term, term })),
  ].sort((a, b) => compareInstants(a.startsAt, b.startsAt));
  const lossOf = new Map(losses.map((loss) => [loss.moduleKey, loss]));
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
      endedAt: null,
      offeredBy: [],
    };
    if (!module.isActive) return { ...blank, reason: 'module_inactive' };
    const giving = termsGiving(module);
    const sources = giving
      .filter((term) => term.inForceSince)
      .map((term) => ({ term, until: firstGap(spansOfTerm.get(`${term.kind} ${term.key}`) ?? [], now) }));
    if (sources.length > 0) return { ...blank, sources, enabledUntil: firstGap(spansGiving(module), now) };
    const why =
      whyNotYet(giving, spansGiving(module), withholding(module)) ?? whyNoLonger(giving, lossOf.get(module.key), terms);
    return { ...blank, offeredBy: offers(module), ...why };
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

type Why = Pick<Explanation, 'reason'> & Partial<Explanation>;

function whyNotYet(giving: Term[], spans: Span[], withholding: Term[]): Why | undefined {
  const paused = giving.filter((term) => term.kind !== 'grant' && term.state === 'paused');
  const coming = spans.find(({ term }) => !hasId(paused, term.id));
  if (coming) return { reason: 'scheduled', cause: coming.term, startsAt: coming.startsAt };
  if (paused[0]) return { reason: 'paused', cause: paused[0] };
  return withholding[0] && { reason: 'earlier_mapping', cause: withholding[0] };
}

/**
 * The versions say when the company last lost the module, whatever its products give today. Terms that ended before
 * the records began, such as imported terms, are in no version, so the ends of the terms count too.
 */
function whyNoLonger(giving: Term[], loss: PastSources['losses'][number] | undefined, terms: Term[]): Why {
  const [last] = giving.filter(hasRunAndEnded).sort((a, b) => compareInstants(endOf(b), endOf(a)));
  const endedAt = last ? endOf(last) : null;
  if (!loss || compareInstants(endedAt, loss.at) >= 0)
    return { reason: last ? 'ended' : 'never_bought', cause: last, endedAt };
  const named = [...giving, ...terms].filter(({ key }) => loss.causes.includes(key));
  const cause = named.find(({ inForceSince }) => !inForceSince) ?? named[0];
  return { reason: 'ended', cause, endedAt: loss.at };
}

function hasRunAndEnded(term: Term): boolean {
  const { startsAt, endsAt, createdAt, updatedAt } = term;
  // Switching off a product that the company never had leaves a blank row behind.
  const isBlank =
    term.kind !== 'grant' && statusOf(term) === 'inactive' && !startsAt && !endsAt && createdAt === updatedAt;
  const endedAt = endOf(term);
  return endedAt !== null && hasStarted(term, endedAt) && !isBlank;
}
