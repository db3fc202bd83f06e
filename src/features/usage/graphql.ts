import type { FieldMap } from '@pothos/core';
import { builder } from '../../platform/graphql/builder.ts';
import { type FieldsOf, stableId } from '../../platform/graphql/common-fields.ts';
import { arg, enumOf, idArg } from '../../platform/graphql/inputs.ts';
import { ResourceRef } from '../catalog/resources-graphql.ts';
import { CompanyRef } from '../companies/graphql.ts';
import { OriginRef } from '../entitlements/explain-graphql.ts';
import type { Contribution } from '../ledger/model/contributions.ts';
import { type Allowance, loadAllowances } from './allowances.ts';
import { limitOf, remainingOf } from './balance.ts';
import { refundInput, refusalReason, type UsageEvent, usageInput } from './model.ts';
import { recordUsage } from './record-usage.ts';

const REMAINING = 'How much more may be used; never below zero. Null is unlimited.';

const SourceRef = builder.objectRef<Contribution>('AllowanceSource').implement({
  description: 'One of the things that give a company a resource.',
  fields: (t) => ({
    origin: t.expose('source', { type: OriginRef, description: 'What gives it.' }),
    value: t.expose('value', {
      type: 'SafeInt',
      description: 'How much, with the quantity applied; -1 for unlimited.',
    }),
    oneTime: t.exposeBoolean('oneTime', { description: 'Whether it is a top-up.' }),
    override: t.exposeBoolean('override', { description: "Whether it has taken the place of the package's rule." }),
  }),
});

const AllowanceRef = builder.objectRef<Allowance>('Allowance').implement({
  description: 'How much of a resource a company has, and has used.',
  fields: (t) => ({
    id: stableId(t, ({ companyId, resource }) => `${companyId}/${resource.id}`),
    resource: t.expose('resource', { type: ResourceRef, description: 'The resource.' }),
    limit: t.field({
      type: 'SafeInt',
      nullable: true,
      description: 'Its sources, stacked, and what was left of its top-ups when the period began. Null is unlimited.',
      resolve: limitOf,
    }),
    used: t.expose('used', { type: 'SafeInt', description: 'How much is in use; for a quota, in this period.' }),
    remaining: t.field({ type: 'SafeInt', nullable: true, description: REMAINING, resolve: remainingOf }),
    periodStart: t.expose('periodStart', {
      type: 'DateTime',
      nullable: true,
      description: "The first instant of a quota's period.",
    }),
    periodEnd: t.expose('periodEnd', { type: 'DateTime', nullable: true, description: 'When a quota starts again.' }),
    sources: t.expose('sources', {
      type: [SourceRef],
      description: 'What gives it, in the order of coming into force. A rule that is overridden is left out.',
    }),
  }),
});

function allowanceField(t: FieldsOf<UsageEvent>): FieldMap[string] {
  return t.field({
    type: AllowanceRef,
    nullable: true,
    description: 'The allowance as it is now, if the company has one.',
    resolve: async ({ companyId, resourceKey }, _, context) =>
      (await loadAllowances(context, companyId)).find(({ resource }) => resource.key === resourceKey),
  });
}

const AnswerRef = builder.objectRef<UsageEvent>('UsageResult').implement({
  description: 'Whether usage was allowed, and where that leaves the company.',
  fields: (t) => ({
    allowed: t.exposeBoolean('allowed', { description: 'If false, nothing was consumed.' }),
    reason: t.field({
      type: enumOf(refusalReason),
      nullable: true,
      description: 'Why it was not allowed.',
      resolve: ({ allowed, refusal }) => (allowed ? null : (refusal ?? 'limit_reached')),
    }),
    used: t.expose('used', { type: 'SafeInt', description: 'How much is in use now.' }),
    remaining: t.expose('remaining', { type: 'SafeInt', nullable: true, description: REMAINING }),
    allowance: allowanceField(t),
  }),
});

const RefundRef = builder.objectRef<UsageEvent>('UsageRefund').implement({
  description: 'What a refund gave back, and where that left the company.',
  fields: (t) => ({
    refunded: t.field({
      type: 'SafeInt',
      description: 'What it took off the count of the period that the usage was in.',
      resolve: ({ quantity }) => Math.abs(quantity),
    }),
    used: t.expose('used', { type: 'SafeInt', description: 'How much is in use now.' }),
    remaining: t.expose('remaining', { type: 'SafeInt', nullable: true, description: REMAINING }),
    allowance: allowanceField(t),
  }),
});

builder.queryField('allowances', (t) =>
  t.field({
    type: [AllowanceRef],
    description: 'The limits and quotas of a company, by resource key. An unknown company is a `not_found` error.',
    args: { companyId: idArg(t, 'The company.') },
    resolve: (_, { companyId }, context) => loadAllowances(context, companyId),
  }),
);

builder.objectField(CompanyRef, 'allowances', (t) =>
  t.field({
    type: [AllowanceRef],
    description: 'Its limits and quotas, by resource key.',
    resolve: ({ id }, _, context) => loadAllowances(context, id),
  }),
);

builder.mutationField('recordUsage', (t) =>
  t.field({
    type: AnswerRef,
    description: 'Checks and consumes in one step, all or nothing. It does not bump the version.',
    extensions: { permission: 'recordUsage' },
    args: { companyId: idArg(t, 'The company.'), input: arg(t, usageInput, 'What is used.') },
    resolve: (_, { companyId, input }, context) => recordUsage(context, companyId, input),
  }),
);

builder.mutationField('refundUsage', (t) =>
  t.field({
    type: RefundRef,
    description: 'Gives back what a usage took, once, and never to a later period. A repeat gets the first answer.',
    extensions: { permission: 'recordUsage' },
    args: { companyId: idArg(t, 'The company.'), input: arg(t, refundInput, 'Which usage.') },
    resolve: (_, { companyId, input }, context) => recordUsage(context, companyId, { refundOf: input.idempotencyKey }),
  }),
);
