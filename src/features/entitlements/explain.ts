import type { z } from 'zod';
import { choice } from '../../platform/input/fields.ts';
import { groupBy, hasId } from '../../platform/values/objects.ts';
import { compareInstants, earlierEnd, endsBefore, type Instant } from '../../platform/values/time.ts';
import { allowsAddon, type Module, type Product, productsMapping } from '../catalog/model.ts';
import { blocksOf, termsAndGrants } from '../ledger/model/holdings.ts';
import { type Loss, stops } from '../ledger/model/resolve.ts';
import { type Basis, moduleKeysOf, type Source, sourcesOf } from '../ledger/model/sources.ts';
import { type Span, spansOf } from '../ledger/model/spans.ts';
import {
  type Block,
  endOf,
  hasStarted,
  isHeld,
  type ProductTerm,
  productOf,
  statusOf,
  type Term,
  UNPINNED,
} from '../ledger/model/term.ts';
import type { PastSources } from '../ledger/read.ts';

export const disabledReason = choice(
  'DisabledReason',
  'Why a module is not enabled. The first that applies is given.',
  {
    module_inactive: 'The module is switched off for everyone.',
    blocked: 'The company would have it, but for a block.',
    scheduled: 'Something that gives it starts later.',
    paused: 'What gives it is paused.',
    package_required: 'A grant gives it, but only while a bought package is in force.',
    earlier_mapping: 'A product in force gives it to new holders, but this company is on an earlier mapping.',
    ended: 'What gave it has ended.',
    never_bought: 'The company has never had anything that gives it.',
    unknown: 'Only with `at`: the catalog has changed since, so the reason cannot be told.',
  },
);

export interface ModuleSource {
  source: Source;
  /** When it goes out of force by the stored dates, a scheduled move included. */
  until: Instant | null;
}

export interface Explanation {
  module: Module;
  sources: ModuleSource[];
  enabledUntil: Instant | null;
  reason: z.output<typeof disabledReason> | null;
  /** The term that the reason is about. */
  cause: Source | undefined;
  block: Block | undefined;
  startsAt: Instant | null;
  endedAt: Instant | null;
  offeredBy: Product[];
}

/** Says of any module why the company has it or has not. */
export function explainer(
  view: Basis & { now: Instant },
  { endedGrants, losses }: PastSources,
): (module: Module) => Explanation {
  const { holdings, catalog, now } = view;
  const terms = [...termsAndGrants(holdings), ...endedGrants.filter(({ id }) => !hasId(holdings.overlays, id))];
  const spans = spansOf(view);
  const blocks = blocksOf(holdings).filter(isHeld);
  const lossOf = new Map(losses.map((loss) => [loss.moduleKey, loss]));
  const spansOfSource = groupBy(spans, ({ source }) => `${source.kind} ${source.key}`);
  const spansGiving = byModule(spans, ({ source }) => moduleKeysOf(source, catalog));
  const sourcesGiving = byModule(sourcesOf(view), (source) => moduleKeysOf(source, catalog));
  const termsGiving = byModule(terms, (term) => moduleKeysOf(term, catalog));
  const withholding = byModule(terms, (term) => (term.inForceSince && productOf(term, catalog)?.moduleKeys) || []);
  const retiredGiving = byModule(holdings.terms.flatMap(underFormerKeys), ({ former }) =>
    moduleKeysOf(former, catalog),
  );
  const base = holdings.terms.find((term) => term.kind === 'package' && term.inForceSince);
  const offers = (module: Module) =>
    productsMapping(catalog, 'addon', module).filter(
      ({ key, isActive }) => isActive && allowsAddon(base && productOf(base, catalog), key),
    );

  return (module) => {
    const blank = blankFor(module);
    if (!module.isActive) return { ...blank, reason: 'module_inactive' };
    const sources = sourcesGiving(module).map((source) => ({
      source,
      until: firstGap(spansOfSource.get(`${source.kind} ${source.key}`) ?? [], now),
    }));
    if (sources.length > 0) {
      const own = blocks.filter((block) => stops(block, module.key));
      const block = own.find(({ inForceSince }) => inForceSince);
      if (block) return { ...blank, sources, reason: 'blocked', block };
      const enabledUntil = own.map(({ startsAt }) => startsAt).reduce(earlierEnd, firstGap(spansGiving(module), now));
      return { ...blank, sources, enabledUntil };
    }
    const giving = termsGiving(module);
    const why =
      whyNotYet(giving, spansGiving(module), withholding(module)) ??
      whyNoLonger(giving, lossOf.get(module.key), terms, retiredGiving(module));
    return { ...blank, offeredBy: offers(module), ...why };
  };
}

export function blankFor(module: Module): Explanation {
  return {
    module,
    sources: [],
    enabledUntil: null,
    reason: null,
    cause: undefined,
    block: undefined,
    startsAt: null,
    endedAt: null,
    offeredBy: [],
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
  const coming = spans.find(({ source }) => !hasId(paused, source.id));
  if (coming) return { reason: 'scheduled', cause: coming.source, startsAt: coming.startsAt };
  if (paused[0]) return { reason: 'paused', cause: paused[0] };
  // A grant that is in force and is no source is waiting for a package.
  const waiting = giving.find(({ inForceSince }) => inForceSince);
  if (waiting) return { reason: 'package_required', cause: waiting };
  return withholding[0] && { reason: 'earlier_mapping', cause: withholding[0] };
}

/** A term that was moved from a retired package, and the same term as it was before. */
interface Moved {
  term: ProductTerm;
  former: ProductTerm;
}

function underFormerKeys(term: ProductTerm): Moved[] {
  return term.formerKeys?.map((key) => ({ term, former: { ...term, ...UNPINNED, key } })) ?? [];
}

/**
 * The versions say when the company last lost the module, whatever its products give today. But they miss a term that
 * ended before the records began, such as an imported term, or during a block. So the ends of the terms count too.
 */
function whyNoLonger(giving: Term[], loss: Loss | undefined, terms: Term[], moved: Moved[]): Why {
  // A moved term may have ended before its move, and then it never gave the new package's modules.
  const isMoved = (term: Term) => term.kind !== 'grant' && term.formerKeys !== null;
  const givers = loss
    ? giving.filter((term) => !isMoved(term) || endOf(term) !== loss.at)
    : [...giving.filter((term) => !isMoved(term)), ...moved.map(({ former }) => former)];
  const [last] = givers.filter(hasRunAndEnded).sort((a, b) => compareInstants(endOf(b), endOf(a)));
  const endedAt = last ? endOf(last) : null;
  if (!loss || compareInstants(endedAt, loss.at) >= 0)
    return { reason: last ? 'ended' : 'never_bought', cause: last, endedAt };
  const isNamed = ({ key }: Term) => loss.causes.includes(key);
  // The history names the retired package if the term ended before the move, and the new package if the move took the module.
  const retired = moved.find(({ term, former }) => isNamed(former) || (isNamed(term) && !hasId(giving, term.id)));
  const named = [...giving, ...terms].filter(isNamed);
  const cause = retired?.former ?? named.find(({ inForceSince }) => !inForceSince) ?? named[0];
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
