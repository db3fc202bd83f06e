import type { Context } from '../../platform/context.ts';
import { found } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { stableId } from '../../platform/graphql/common-fields.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { arg, enumOf } from '../../platform/graphql/inputs.ts';
import { listPageArgs, pageByKey } from '../../platform/graphql/list-pages.ts';
import { loaderWithArgs } from '../../platform/graphql/loaders.ts';
import { clearable, keyReference } from '../../platform/input/fields.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { BlockRef } from '../blocks/graphql.ts';
import { AddonRef, ModuleRef, ProductRef } from '../catalog/graphql.ts';
import { loadProduct } from '../catalog/loaders.ts';
import type { Catalog, Module } from '../catalog/model.ts';
import { CompanyRef } from '../companies/graphql.ts';
import { termsAndGrants } from '../ledger/model/holdings.ts';
import { type Term, termKind } from '../ledger/model/term.ts';
import { loadPastSources, loadView, loadViewAt } from '../ledger/read.ts';
import { disabledReason, type Explanation, explainer, type ModuleSource } from './explain.ts';
import { explainerAt } from './explain-at.ts';
import { entitlementsAt } from './graphql.ts';

export const OriginRef = builder.objectRef<Pick<Term, 'id' | 'kind' | 'key'>>('Origin').implement({
  description: 'Something of a company that gives it, or could give it, an entitlement.',
  fields: (t) => ({
    kind: t.expose('kind', { type: enumOf(termKind), description: 'What it is.' }),
    key: t.exposeString('key', {
      description: 'The key of the product, or the id of the grant. The fallback counts as a package.',
    }),
    product: t.field({
      type: ProductRef,
      nullable: true,
      description: 'The product, if it is one.',
      resolve: ({ kind, key }, _, context) => (kind === 'grant' ? null : loadProduct(context, kind, key)),
    }),
  }),
});

const SourceRef = builder.objectRef<ModuleSource>('ModuleSource').implement({
  description: 'One of the things that give a company a module.',
  fields: (t) => ({
    origin: t.expose('source', { type: OriginRef, description: 'What gives it.' }),
    until: t.expose('until', {
      type: 'DateTime',
      nullable: true,
      description: 'When that goes out of force, by its end or by a scheduled move. Null is open-ended.',
    }),
  }),
});

type OwnExplanation = Explanation & { companyId: Uuid; at: Instant | null };

const ExplanationRef = builder.objectRef<OwnExplanation>('ModuleExplanation').implement({
  description: 'Why a company has a module, or why it has not.',
  fields: (t) => ({
    id: stableId(t, ({ companyId, module, at }) => `${companyId}/${module.key}${at ? `@${at}` : ''}`),
    module: t.expose('module', { type: ModuleRef, description: 'The module.' }),
    isEnabled: t.boolean({
      description: 'Whether the company has it now, or at `at`.',
      resolve: ({ reason }) => reason === null,
    }),
    sources: t.expose('sources', {
      type: [SourceRef],
      description: 'What gives it, or would but for a block. For a past `at`, without those that cannot be told.',
    }),
    enabledUntil: t.expose('enabledUntil', {
      type: 'DateTime',
      nullable: true,
      description:
        'When the stored dates first leave it with no source, or block it. Null if they never do, or it is not enabled.',
    }),
    reason: t.expose('reason', { type: enumOf(disabledReason), nullable: true, description: 'Why it is not enabled.' }),
    cause: t.expose('cause', { type: OriginRef, nullable: true, description: 'What the reason is about.' }),
    block: t.expose('block', {
      type: BlockRef,
      nullable: true,
      description: 'The block that stops it, if it is blocked.',
    }),
    startsAt: t.expose('startsAt', {
      type: 'DateTime',
      nullable: true,
      description: 'When it starts, if it is scheduled.',
    }),
    endedAt: t.expose('endedAt', { type: 'DateTime', nullable: true, description: 'When it ended, if it has.' }),
    offeredBy: t.expose('offeredBy', {
      type: [AddonRef],
      description: "If it is not enabled, the active add-ons that would give it and that the company's package allows.",
    }),
  }),
});

interface Explainer {
  catalog: Catalog;
  modules: Module[];
  explain(module: Module): OwnExplanation;
}

/** In values of an answer, which is what a budget counts. */
const WORK_PER_TERM = 4;

const loadExplainer = loaderWithArgs<Uuid, Instant | null, Explainer>('explainers', (context, ids, at) =>
  Promise.all(ids.map((id) => explainerOf(context, id, at).catch((error: Error) => error))),
);

async function explainerOf(context: Context, companyId: Uuid, at: Instant | null): Promise<Explainer> {
  const then = at ? await loadViewAt(context, await entitlementsAt(context, companyId, at), at) : undefined;
  const view = await loadView(context, companyId);
  const past = then?.past ?? (await loadPastSources(context, companyId));
  const { holdings } = then ?? view;
  await context.budget.spend((termsAndGrants(holdings).length + past.endedGrants.length) * WORK_PER_TERM);
  const explain = then ? explainerAt(then) : explainer(view, past);
  const { catalog } = view;
  const modules = [...catalog.module.values()];
  return { catalog, modules, explain: (module) => ({ ...explain(module), companyId, at }) };
}

const AT = "A past or future instant to explain. An instant before the company's records began is a `not_found` error.";

const ExplanationConnection = connectionOf(ExplanationRef);

builder.objectFields(CompanyRef, (t) => ({
  moduleExplanations: t.field({
    type: [ExplanationRef],
    description: 'Why it has or has not each module, by key.',
    args: {
      moduleKey: arg(t, clearable(keyReference), 'Only this module.'),
      at: t.arg({ type: 'DateTime', description: AT }),
    },
    resolve: async ({ id }, { moduleKey, at }, context) => {
      const { catalog, modules, explain } = await loadExplainer(context, id, at ?? null);
      if (moduleKey) return [explain(found(catalog.module.get(moduleKey), 'module', moduleKey))];
      await context.budget.spend(modules.length);
      return modules.map(explain);
    },
  }),
  moduleExplanationsConnection: t.field({
    type: ExplanationConnection,
    description: 'A page of `moduleExplanations`.',
    args: { ...listPageArgs(t), at: t.arg({ type: 'DateTime', description: AT }) },
    resolve: async ({ id }, { at, ...args }, context) => {
      const { modules, explain } = await loadExplainer(context, id, at ?? null);
      const page = pageByKey('modules', modules, args);
      return { ...page, nodes: page.nodes.map((module) => ({ ...explain(module), key: module.key })) };
    },
  }),
}));
