import { addressTexts } from '../features/companies/collections/addresses.ts';
import { companyTexts, profileTexts } from '../features/companies/model.ts';
import { StartupError } from '../platform/errors.ts';
import { quote } from '../platform/input/text.ts';
import { openSpreadsheet, type Spreadsheet } from './spreadsheet.ts';

export const TERM_FIELDS = ['status', 'startsAt', 'endsAt', 'quantity'];
/** The API has these in a term's `price`. */
export const PRICE_FIELDS = ['priceMinor', 'currency', 'billingInterval'];
const PRICING_FIELDS = [...PRICE_FIELDS, 'region'];

export const COMPANY_FIELDS = [
  'id',
  'displayName',
  ...Object.keys(companyTexts),
  'status',
  'createdSource',
  'createdByUserId',
  'legalHold',
  'metadata',
  'createdAt',
];
export const PROFILE_FIELDS = [...Object.keys(profileTexts), 'metadata'];
export const ADDRESS_FIELDS = ['type', ...Object.keys(addressTexts), 'isPrimary'];

/** Every column, in an export's order. Scripts may read a column by its position, so new columns go at the end. */
export function allColumns(addonKeys: string[]): string[] {
  const under = (prefix: string, fields: string[]) => fields.map((field) => `${prefix}.${field}`);
  const ofAddons = (fields: string[]) => addonKeys.flatMap((key) => under(`addons.${key}`, fields));
  return [
    ...COMPANY_FIELDS,
    ...under('profile', PROFILE_FIELDS),
    ...under('address', ADDRESS_FIELDS),
    'package',
    ...under('package', TERM_FIELDS),
    'addons',
    ...ofAddons(TERM_FIELDS),
    ...under('package', PRICING_FIELDS),
    ...ofAddons(PRICING_FIELDS),
  ];
}

const ALIASES = {
  name: 'displayName',
  packageKey: 'package',
  addonKeys: 'addons',
  startsAt: 'package.startsAt',
  endsAt: 'package.endsAt',
};

function bare(name: string): string {
  return name.toLowerCase().replace(/[\s._-]/g, '');
}

const BY_NAME = new Map(
  [...allColumns([]).map((column) => [column, column]), ...Object.entries(ALIASES)].map(([name = '', column]) => [
    bare(name),
    column,
  ]),
);

/** The column that a heading means, in any letter case or spacing. */
function columnOf(heading: string): string | undefined {
  const [, key, field = ''] = /^add-?ons?\s*\.\s*([\w-]+)\s*\.(.+)$/i.exec(heading.trim()) ?? [];
  const termField = [...TERM_FIELDS, ...PRICING_FIELDS].find((known) => bare(known) === bare(field));
  return key && termField ? `addons.${key.toLowerCase()}.${termField}` : BY_NAME.get(bare(heading));
}

/** Reads headings, with the `Column=field` pairs of --map first. */
function headingReader(maps: string[]): (heading: string) => string | undefined {
  const mapped = new Map(
    maps.map((pair) => {
      const [, heading, field = ''] = /^(.+)=([^=]+)$/s.exec(pair) ?? [];
      const column = columnOf(field);
      if (!heading || !column)
        throw new StartupError(`--map ${quote(pair)} must be Column=field, with a field that --help lists`);
      return [bare(heading), column];
    }),
  );
  return (heading) => mapped.get(bare(heading)) ?? columnOf(heading);
}

/** The column of each heading. A heading that is unknown or doubled, or a --map that finds none, stops the run. */
function columnsOf(headings: string[], maps: string[], skipsUnknown: boolean): (string | undefined)[] {
  const columns = headings.map(headingReader(maps));
  const unused = maps.find(
    (pair) => !headings.some((heading) => bare(heading) === bare(pair.slice(0, pair.lastIndexOf('=')))),
  );
  if (unused) throw new StartupError(`--map ${quote(unused)} names a column that the file does not have`);
  const unknown = headings.filter((heading, at) => heading.trim() && !columns[at]).map(quote);
  if (unknown.length > 0 && !skipsUnknown) {
    throw new StartupError(`unknown column ${unknown.join(', ')}; use --map 'Column=field', or --skip-unknown`);
  }
  const doubled = columns.find((column, at) => column && columns.indexOf(column) < at);
  if (doubled)
    throw new StartupError(
      `${headings
        .filter((_, at) => columns[at] === doubled)
        .map(quote)
        .join(' and ')} are both ${doubled}`,
    );
  return columns;
}

export interface CompanySheet extends Spreadsheet {
  /** Undefined for one that is skipped. */
  columns: (string | undefined)[];
}

export async function openCompanySheet(path: string, maps: string[] = [], skipsUnknown = false): Promise<CompanySheet> {
  const readHeading = headingReader(maps);
  const sheet = await openSpreadsheet(path, (cell) => readHeading(cell) !== undefined);
  return { ...sheet, columns: columnsOf(sheet.header.cells, maps, skipsUnknown) };
}
