import { found } from '../../../platform/errors.ts';
import * as op from '../operations.generated.ts';
import { type ListEnvelope, type Route, route } from '../route.ts';

function flatUnit({ id, company, ...fields }: op.BusinessUnitFieldsFragment): object {
  return { id, companyId: company.id, ...fields };
}

export function writtenUnit({ unit }: { unit: op.BusinessUnitFieldsFragment }): object {
  return flatUnit(unit);
}

export function businessUnitRoutes(list: ListEnvelope): Route[] {
  const units = '/companies/{companyId}/business-units';
  const unit = `${units}/{businessUnitId}` as const;
  return [
    route('GET', units, op.ListBusinessUnitsDocument, {
      summary: 'List business units',
      ...list('businessUnits', ({ company }: op.ListBusinessUnitsQuery) =>
        found(company, 'company').units.map(flatUnit),
      ),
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
