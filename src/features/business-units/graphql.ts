import { builder } from '../../platform/graphql/builder.ts';
import { metadataField, rowFields, textFields } from '../../platform/graphql/common-fields.ts';
import { connectionOf } from '../../platform/graphql/connections.ts';
import { arg, idArg } from '../../platform/graphql/inputs.ts';
import { listPageArgs } from '../../platform/graphql/list-pages.ts';
import { companyRowsLoader, rowLoader } from '../../platform/graphql/loaders.ts';
import { selectedFields } from '../../platform/graphql/selection.ts';
import { uuid } from '../../platform/input/fields.ts';
import { CompanyRef, companyField } from '../companies/graphql.ts';
import { rowPager } from '../companies/row-pages.ts';
import { type BusinessUnit, createUnitInput, unitTexts, updateUnitInput } from './model.ts';
import { columnsOfPage, createUnit, selectUnits, selectUnitsOfCompanies, updateUnit } from './store.ts';

export const loadUnit = rowLoader(
  'businessUnits',
  (unit: BusinessUnit) => unit.id,
  ({ db }, ids) => selectUnits(db, { ids }),
);

const loadUnitsOfCompany = companyRowsLoader('companyBusinessUnits', ({ db }, ids, fields) =>
  selectUnitsOfCompanies(db, { ids }, fields),
);

export const BusinessUnitRef = builder.objectRef<BusinessUnit>('BusinessUnit').implement({
  description: 'A part of a company. Auth refers to it by id, so it is never deleted.',
  extensions: { permission: 'readCompanies' },
  fields: (t) => ({
    ...rowFields(t),
    ...textFields(t, unitTexts),
    name: t.exposeString('name', { description: 'Its name.' }),
    isActive: t.exposeBoolean('isActive', { description: 'Whether it is in use.' }),
    metadata: metadataField(t),
    company: companyField(t),
  }),
});

const UnitConnection = connectionOf(BusinessUnitRef, 'readCompanies');
const pageOfUnits = rowPager<BusinessUnit>('businessUnits', columnsOfPage, 'oldestFirst');

builder.objectFields(CompanyRef, (t) => ({
  businessUnitsConnection: t.field({
    type: UnitConnection,
    description: 'A page of `businessUnits`.',
    args: listPageArgs(t),
    resolve: ({ id }, args, context, info) => pageOfUnits(context, id, args, selectedFields(info)),
  }),
  businessUnits: t.field({
    type: [BusinessUnitRef],
    description: 'Its business units, oldest first, inactive ones included.',
    resolve: ({ id }, _, context, info) => loadUnitsOfCompany(context, id, selectedFields(info)),
  }),
  businessUnit: t.field({
    type: BusinessUnitRef,
    nullable: true,
    description: 'One business unit of this company, or null.',
    args: { id: idArg(t, 'The unit.') },
    resolve: async (company, { id }, context) => {
      const unit = await loadUnit(context, id);
      return unit?.companyId === company.id ? unit : null;
    },
  }),
}));

builder.queryField('businessUnit', (t) =>
  t.field({
    type: BusinessUnitRef,
    nullable: true,
    description: 'One business unit, or null.',
    args: { id: idArg(t, 'Its id.') },
    resolve: (_, { id }, context) => loadUnit(context, id),
  }),
);

builder.mutationFields((t) => {
  const unitArgs = () => ({
    id: idArg(t, 'The unit.'),
    companyId: arg(t, uuid.nullish(), 'If given, a unit of another company is not found.'),
  });
  return {
    createBusinessUnit: t.field({
      type: BusinessUnitRef,
      description: 'Adds a business unit to a company.',
      args: { companyId: idArg(t, 'The company.'), input: arg(t, createUnitInput, 'The unit.') },
      resolve: (_, { companyId, input }, context) => createUnit(context, companyId, input),
    }),
    updateBusinessUnit: t.field({
      type: BusinessUnitRef,
      description: 'Changes a business unit.',
      args: { ...unitArgs(), input: arg(t, updateUnitInput, 'What to change.') },
      resolve: (_, { input, ...unit }, context) => updateUnit(context, unit, input),
    }),
    deactivateBusinessUnit: t.field({
      type: BusinessUnitRef,
      description: 'Takes a business unit out of use. Its id, code and slug stay taken.',
      args: unitArgs(),
      resolve: (_, unit, context) => updateUnit(context, unit, { isActive: false }),
    }),
  };
});
