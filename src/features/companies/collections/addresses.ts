import { z } from 'zod';
import { overwrite } from '../../../platform/database/expressions.ts';
import type { ByIds } from '../../../platform/database/prepare.ts';
import { prepareProjection } from '../../../platform/database/projection.ts';
import { invalid } from '../../../platform/errors.ts';
import { choice, clearable, countryCode, input } from '../../../platform/input/fields.ts';
import { type Collection, ROW_COLUMNS, ROW_ORDER, rowId, wholeList } from './collection.ts';

export const addressType = choice('AddressType', 'What an address is used for.', {
  primary: 'The main address.',
  billing: 'Where bills go.',
  legal: 'The registered address.',
  office: 'A place of work.',
});

export const addressTexts = {
  line1: clearable().describe('The first line.'),
  line2: clearable().describe('The second line.'),
  city: clearable().describe('The city.'),
  state: clearable().describe('The state, province or region.'),
  postalCode: clearable().describe('The postal code.'),
  country: clearable().describe('The country, as free text.'),
  countryIso2: clearable(countryCode).describe('The two-letter country code.'),
};

const fields = {
  type: addressType.optional().describe('What it is used for. The default is primary.'),
  ...addressTexts,
  isPrimary: z.boolean().optional().describe('True demotes the address that was primary. It is independent of `type`.'),
};

export type Address = Required<z.output<z.ZodObject<typeof fields>>>;

const BLANK = { line1: null, line2: null, city: null, state: null, postalCode: null, country: null, countryIso2: null };
const SAME_NAME = ['type', 'city', 'postalCode', 'country', 'countryIso2', 'isPrimary'] as const;

export const ADDRESS_COLUMNS = [...SAME_NAME, 'address1', 'address2', 'region'] as const;

export function asColumns<Row extends Partial<Address>>({
  line1,
  line2,
  state,
  ...same
}: Row): Omit<Row, 'line1' | 'line2' | 'state'> & Partial<Record<'address1' | 'address2' | 'region', string | null>> {
  return { ...same, address1: line1, address2: line2, region: state };
}

export const addresses: Collection<Address> = {
  field: 'addresses',
  noun: 'address',
  entityType: 'address',
  impersonal: ['type', 'isPrimary'],
  table: 'companyAddresses',
  input: input('AddressInput', 'An address. An omitted field keeps its value.', fields),
  listInput: wholeList(input('AddressRowInput', 'An address in a whole list.', { id: rowId, ...fields })),
  complete: (draft) => ({ ...BLANK, type: 'primary', isPrimary: false, ...draft }),
  reconcile(drafts) {
    const [primary, rival] = drafts.filter((draft) => draft.isPrimary);
    if (rival) throw invalid(`addresses[${drafts.indexOf(rival)}].isPrimary makes a second primary address`);
    return drafts.map((draft) => (primary && draft !== primary ? { ...draft, isPrimary: false } : draft));
  },
  select: prepareProjection((param: ByIds, db, only) =>
    db
      .selectFrom('companyAddresses')
      .select([
        'id',
        'companyId',
        ...only([...ROW_COLUMNS, ...SAME_NAME, 'address1 as line1', 'address2 as line2', 'region as state']),
      ])
      .where('companyId', '=', param.anyOf('ids'))
      .orderBy(ROW_ORDER),
  ),
  save: (tx, rows) =>
    tx
      .insertInto('companyAddresses')
      .values(rows.map(asColumns))
      .onConflict((row) => row.column('id').doUpdateSet(overwrite([...ADDRESS_COLUMNS, 'position'])))
      .execute(),
};
