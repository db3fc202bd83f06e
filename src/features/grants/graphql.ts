import { builder } from '../../platform/graphql/builder.ts';
import { rowFields } from '../../platform/graphql/common-fields.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { arg, enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { listPageArgs } from '../../platform/graphql/list-pages.ts';
import { companyRowsLoader, rowLoader } from '../../platform/graphql/loaders.ts';
import { reason } from '../../platform/input/fields.ts';
import { ModuleRef } from '../catalog/graphql.ts';
import { loadModules } from '../catalog/loaders.ts';
import { RuleRef } from '../catalog/resources-graphql.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { rowPager } from '../companies/row-pages.ts';
import { OriginRef } from '../entitlements/explain-graphql.ts';
import { dateFields } from '../entitlements/shared-fields.ts';
import { hasBoughtPackage } from '../ledger/model/sources.ts';
import { ensureSettled, loadView } from '../ledger/read.ts';
import { type Grant, grantInput, grantReason, grantStatus } from './model.ts';
import { COLUMNS, createGrant, revokeGrant, selectGrants, selectGrantsOfCompanies } from './store.ts';

const loadGrants = companyRowsLoader('grants', async (context, ids) => {
  await ensureSettled(context, ids);
  return selectGrantsOfCompanies(context.db, { ids });
});

/** Its company must have been settled. */
const loadGrant = rowLoader(
  'grant',
  (grant: Grant) => grant.id,
  ({ db }, ids) => selectGrants(db, { ids }),
);

const GrantRef = builder.objectRef<Grant>('Grant').implement({
  description: 'Modules, limits or quotas that a company has without having bought them.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...rowFields(t),
    ...dateFields(t),
    company: companyField(t),
    modules: t.field({
      type: [ModuleRef],
      description: 'The modules that it enables, without any deleted since it ended.',
      resolve: ({ moduleKeys }, _, context) => loadModules(context, moduleKeys),
    }),
    moduleKeys: t.exposeStringList('moduleKeys', { description: 'The keys of its modules, as given.' }),
    rules: t.expose('rules', { type: [RuleRef], description: 'The limits and quotas that it gives.' }),
    reason: t.expose('reason', { type: enumOf(grantReason), description: 'Why it was given.' }),
    description: t.exposeString('description', { nullable: true, description: 'The story behind it.' }),
    status: t.expose('status', { type: enumOf(grantStatus), description: 'Its status.' }),
    isInForce: t.boolean({
      description: 'Whether it gives what it has now.',
      resolve: ({ companyId, inForceSince, requiresPackage }, _, context) =>
        inForceSince && requiresPackage
          ? loadView(context, companyId).then(({ holdings }) => hasBoughtPackage(holdings))
          : inForceSince !== null,
    }),
    requiresPackage: t.exposeBoolean('requiresPackage', {
      description: 'Whether it gives nothing while the company has no bought package in force.',
    }),
    createdBy: t.exposeString('createdBy', { description: 'Who gave it.' }),
    revokedAt: t.field({
      type: 'DateTime',
      nullable: true,
      description: 'When it was revoked.',
      resolve: ({ status, updatedAt }) => (status === 'revoked' ? updatedAt : null),
    }),
  }),
});

const GrantConnection = connectionOf(GrantRef, 'readCompanies');
const pageOfGrants = rowPager<Grant>('companyGrants', () => COLUMNS, 'newestFirst');

builder.objectFields(CompanyRef, (t) => ({
  grantsConnection: t.field({
    type: GrantConnection,
    description: 'A page of `grants`.',
    args: listPageArgs(t),
    resolve: ({ id }, args, context) => ensureSettled(context, [id]).then(() => pageOfGrants(context, id, args)),
  }),
  grants: t.field({
    type: [GrantRef],
    description: 'Its grants in any status, newest first.',
    resolve: ({ id }, _, context) => loadGrants(context, id),
  }),
  grant: t.field({
    type: GrantRef,
    nullable: true,
    description: 'One of its grants, or null.',
    args: { id: idArg(t, 'The grant.') },
    resolve: async (company, { id }, context) => {
      await ensureSettled(context, [company.id]);
      const grant = await loadGrant(context, id);
      return grant?.companyId === company.id ? grant : null;
    },
  }),
}));

builder.objectField(OriginRef, 'grant', (t) =>
  t.field({
    type: GrantRef,
    nullable: true,
    description: 'The grant, if it is one.',
    resolve: ({ kind, id }, _, context) => (kind === 'grant' ? loadGrant(context, id) : null),
  }),
);

builder.mutationFields((t) => ({
  createGrant: t.field({
    type: GrantRef,
    description: 'Gives a company something, with a bump.',
    args: { companyId: idArg(t, 'The company.'), input: arg(t, grantInput, 'The grant.') },
    resolve: (_, { companyId, input }, context) => createGrant(context, companyId, input),
  }),
  revokeGrant: t.field({
    type: GrantRef,
    description: 'Takes a grant back, with a bump. One that has already ended is left as it is.',
    args: {
      companyId: idArg(t, 'The company.'),
      id: idArg(t, 'The grant.'),
      reason: arg(t, reason, 'Why, for the history.'),
    },
    resolve: (_, args, context) => revokeGrant(context, args.companyId, args.id, args.reason),
  }),
}));
