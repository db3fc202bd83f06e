import { type Context, withOrigin } from '../../platform/context.ts';
import { CoreError } from '../../platform/errors.ts';
import { builder } from '../../platform/graphql/builder.ts';
import { exposing, stableId } from '../../platform/graphql/common-fields.ts';
import { arg, idArg } from '../../platform/graphql/inputs.ts';
import type { Load } from '../../platform/graphql/loaders.ts';
import { reason } from '../../platform/input/fields.ts';
import { requirePermission } from '../../platform/requests/roles.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { AddonRef, ModuleRef } from '../catalog/graphql.ts';
import { loadModules, loadProduct } from '../catalog/loaders.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { repair } from '../ledger/change.ts';
import type { Current, Entitlements, OwnedProduct } from '../ledger/model/resolve.ts';
import { loadEntitlements, loadEntitlementsAt, readEntitlements } from '../ledger/read.ts';
import { ownershipFields, windowFields } from './shared-fields.ts';

const EntitledAddonRef = builder.objectRef<OwnedProduct>('EntitledAddon').implement({
  description: 'An add-on that is in force for a company.',
  fields: (t) => ({
    ...windowFields(t),
    key: t.exposeString('key', { description: 'The key of `addon`, which needs no catalog read.' }),
    addon: t.field({
      type: AddonRef,
      description: 'The add-on.',
      resolve: ({ key }, _, context) => loadProduct(context, 'addon', key),
    }),
  }),
});

export const EntitlementsRef = builder.objectRef<Entitlements>('Entitlements').implement({
  description: 'What a company commercially owns. Company status affects it only through a block.',
  fields: (t) => ({
    id: stableId(t, ({ companyId, at }) => (at ? `${companyId}@${at}` : companyId)),
    ...ownershipFields(t),
    company: companyField(t),
    addons: t.field({
      type: [EntitledAddonRef],
      description: 'The add-ons in force, by key.',
      resolve: ({ owned }) => owned.addons,
    }),
    enabledModules: t.field({
      type: [ModuleRef],
      description:
        'The active modules of everything in force that are not blocked, by key. In the past, without those deleted since.',
      resolve: ({ owned }, _, context) => loadModules(context, owned.modules),
    }),
    enabledModuleKeys: t.stringList({
      description: 'The keys of `enabledModules`, which need no catalog read.',
      resolve: ({ owned }) => owned.modules,
    }),
    entitlementVersion: t.exposeInt('entitlementVersion', {
      nullable: true,
      description: 'Rises with every change: one version always owns the same things. Null only for a future `at`.',
    }),
    validUntil: t.field({
      type: 'DateTime',
      nullable: true,
      description:
        "The company's next start or end, past which this must not be used. Null if it has none, or with `at`.",
      extensions: exposing('validUntil'),
      resolve: ({ validUntil }) => validUntil,
    }),
    validForMs: t.field({
      type: 'SafeInt',
      nullable: true,
      description: "How far `validUntil` was away by Core's clock, for a cache that does not trust its own.",
      extensions: exposing('validForMs'),
      resolve: ({ validForMs }) => validForMs,
    }),
    updatedAt: t.expose('updatedAt', { type: 'DateTime', description: 'When this version began.' }),
  }),
});

/** Reads one company's entitlements on behalf of the caller, and logs that. */
export function lookUpEntitlements(context: Context, companyId: Uuid): Promise<Current> {
  return lookUp(context, companyId, readEntitlements);
}

export async function lookUp<Answer extends Current>(
  context: Context,
  companyId: Uuid,
  read: Load<Uuid, Answer>,
): Promise<Answer> {
  const { services } = context;
  const began = performance.now();
  services.metrics.lookups.inc();
  const current = await read(context, companyId);
  services.metrics.lookupSeconds.record((performance.now() - began) / 1000);
  const { entitlementVersion } = current;
  services.log.info(withOrigin(context, { companyId, entitlementVersion }), 'entitlements read');
  return current;
}

const AT =
  'A past instant for what was owned then, or a future one for a projection from the stored dates. It counts as history.';

export async function entitlementsAt(context: Context, companyId: Uuid, at: Instant): Promise<Entitlements> {
  requirePermission(context.caller, 'readCompanies');
  const answer = await loadEntitlementsAt(context, companyId, at);
  context.services.log.info(withOrigin(context, { companyId, at }), 'entitlements read');
  if ('owned' in answer) return answer;
  throw new CoreError(
    'not_found',
    `nothing is known of ${at}, which is before this company's records began at ${answer.recordsSince}`,
  );
}

builder.queryField('entitlements', (t) =>
  t.field({
    type: EntitlementsRef,
    description: 'What a company owns. An unknown company is a `not_found` error.',
    args: { companyId: idArg(t, 'The company.'), at: t.arg({ type: 'DateTime', description: AT }) },
    resolve: (_, { companyId, at }, context) =>
      at ? entitlementsAt(context, companyId, at) : lookUpEntitlements(context, companyId),
  }),
);

builder.objectFields(CompanyRef, (t) => ({
  entitlements: t.field({
    type: EntitlementsRef,
    description: 'What it owns. An `at` before its records began is a `not_found` error.',
    args: { at: t.arg({ type: 'DateTime', description: AT }) },
    resolve: ({ id }, { at }, context) => (at ? entitlementsAt(context, id, at) : loadEntitlements(context, id)),
  }),
  entitlementsAt: t.field({
    type: EntitlementsRef,
    nullable: true,
    description:
      'Like `entitlements`, but null before its records began, so that one young company does not fail a page.',
    args: { at: t.arg({ type: 'DateTime', required: true, description: AT }) },
    resolve: ({ id }, { at }, context) =>
      loadEntitlementsAt(context, id, at).then((answer) => ('owned' in answer ? answer : null)),
  }),
}));

builder.mutationField('repairEntitlements', (t) =>
  t.field({
    type: EntitlementsRef,
    description: 'Recomputes what a company owns from its stored rows, with a bump. Use it after editing them by hand.',
    args: { companyId: idArg(t, 'The company.'), reason: arg(t, reason, 'Why, for the history.') },
    resolve: (_, { companyId, reason }, context) => repair(context, companyId, reason),
  }),
);
