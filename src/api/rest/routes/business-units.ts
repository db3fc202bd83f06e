import { found } from '../../../platform/errors.ts';
import type { ListRoute } from '../lists.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

function flatUnit({ id, company, ...fields }: op.BusinessUnitFieldsFragment): object {
  return { id, companyId: company.id, ...fields };
}

export function writtenUnit({ unit }: { unit: op.BusinessUnitFieldsFragment }): object {
  return flatUnit(unit);
}

export function businessUnitRoutes(list: ListRoute): Route[] {
  const units = '/companies/{companyId}/business-units';
  const unit = `${units}/{businessUnitId}` as const;
  return [
    list(units, {
      name: 'businessUnits',
      summary: 'List business units',
      whole: [op.ListBusinessUnitsDocument, ({ company }) => found(company, 'company').units],
      paged: [op.PageOfBusinessUnitsDocument, ({ company }) => found(company, 'company').page],
      item: flatUnit,
    }),
    route('POST', units, op.CreateBusinessUnitDocument, {
      summary: 'Add a business unit',
      status: 201,
      data: writtenUnit,
    }),
    route('GET', unit, op.GetBusinessUnitDocument, {
      summary: 'Read a business unit',
      data: ({ company }) => flatUnit(found(found(company, 'company').unit, 'business unit')),
    }),
    route('PATCH', unit, op.UpdateBusinessUnitDocument, { summary: 'Change a business unit', data: writtenUnit }),
    route('DELETE', unit, op.DeactivateBusinessUnitDocument, {
      summary: 'Deactivate a business unit',
      data: writtenUnit,
    }),
  ];
}
