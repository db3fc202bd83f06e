import { stringify } from 'csv-stringify/sync';
import type { Transport } from '../../client/src/transport.ts';
import { companyStatus } from '../features/companies/model.ts';
import { StartupError } from '../platform/errors.ts';
import { toAmount } from './amounts.ts';
import { toCell } from './cells.ts';
import { ADDRESS_FIELDS, allColumns, COMPANY_FIELDS, PRICE_FIELDS, PROFILE_FIELDS, TERM_FIELDS } from './columns.ts';
import { connect } from './connect.ts';
import { showProgress, writeOut } from './output.ts';

type Fields = Record<string, unknown>;
type Term = Fields & { key: string; isInForce: boolean; soldPrice: (Fields & { priceMinor: number }) | null };

interface Company extends Fields {
  profile: Fields | null;
  addresses: Fields[];
  subscriptions: Term[];
  addons: Term[];
  blocks: { status: string }[];
  schedule: { phases: { kind: string; key: string }[]; bookings: { operation: string }[] };
}

interface Page {
  companies: { nodes: Company[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } };
}

const TERMS = `{ key isInForce ${TERM_FIELDS.join(' ')} region soldPrice { ${PRICE_FIELDS.join(' ')} } }`;
const PAGE = `query ($after: String, $searches: [String!], $statuses: [CompanyStatus!], $slugs: [String!], $oldIds: [String!],
    $stripeCustomerIds: [String!], $packageKeys: [String!], $addonKeys: [String!], $moduleKeys: [String!], $breaksRule: Boolean, $legalHold: Boolean,
    $countryIso2s: [String!], $createdFrom: DateTime, $createdTo: DateTime) {
  companies(first: 100, after: $after, orderBy: CREATED_AT_ASC, searches: $searches, statuses: $statuses, slugs: $slugs, oldIds: $oldIds,
      stripeCustomerIds: $stripeCustomerIds, packageKeys: $packageKeys, addonKeys: $addonKeys, moduleKeys: $moduleKeys,
      breaksRule: $breaksRule, legalHold: $legalHold, countryIso2s: $countryIso2s, createdFrom: $createdFrom, createdTo: $createdTo) {
    pageInfo { hasNextPage endCursor }
    nodes { erasedAt ${COMPANY_FIELDS.join(' ')} profile { ${PROFILE_FIELDS.join(' ')} } addresses { ${ADDRESS_FIELDS.join(' ')} }
      subscriptions ${TERMS} addons ${TERMS} blocks { status } schedule { phases { kind key } bookings { operation } } }
  }
}`;

/** `filters` are the arguments of `companies`. */
export async function exportCompanies(filters: Fields, file: string | undefined): Promise<void> {
  await writeOut(csvOf(connect(), filters), file);
}

async function* csvOf(core: Transport, filters: Fields): AsyncGenerator<string> {
  const unknown = [filters.statuses ?? []]
    .flat()
    .find((status) => !companyStatus.safeParse(String(status).toLowerCase()).success);
  if (unknown) throw new StartupError(`--status must be one of ${companyStatus.options.join(', ')}`);
  const ask = async <Data>(query: string, variables?: Fields) =>
    (await core.send<Data>({ path: '/graphql', body: { query, variables } })).data;
  const { addons } = await ask<{ addons: { key: string }[] }>('{ addons { key } }');
  const columns = allColumns(addons.map(({ key }) => key));
  // The mark tells a spreadsheet that this is UTF-8.
  let header = stringify([columns], { bom: true });
  for (let count = 0, after: string | null = null; ; ) {
    const { companies }: Page = await ask(PAGE, { ...filters, after });
    const exported = companies.nodes.filter(({ erasedAt }) => !erasedAt);
    const rows = exported.map(valuesOf);
    for (const { id } of companies.nodes.filter(hasMoreThanARow))
      console.error(`${id} has a booking or a later term that the file leaves out`);
    for (const { id } of exported.filter(hasBlock)) console.error(`${id} has a block that the file leaves out`);
    yield header +
      stringify(
        rows.map((values) => columns.map((column) => toCell(values.get(column)))),
        { quoted_match: /[\r;\t]/ },
      );
    [header, after, count] = ['', companies.pageInfo.endCursor, count + rows.length];
    showProgress(companies.pageInfo.hasNextPage ? `Exported ${count}` : '');
    if (!companies.pageInfo.hasNextPage) return;
  }
}

function hasMoreThanARow({ schedule: { phases, bookings } }: Company): boolean {
  const slots = new Set(phases.map(({ kind, key }) => (kind === 'PACKAGE' ? '' : key)));
  return slots.size < phases.length || bookings.some(({ operation }) => operation !== 'START');
}

/** A block that is yet to start counts too. */
function hasBlock({ blocks }: Company): boolean {
  return blocks.some(({ status }) => status === 'ACTIVE');
}

function withFlatPrice({ soldPrice, ...term }: Term): Fields {
  return soldPrice ? { ...term, ...soldPrice, priceMinor: toAmount(soldPrice.priceMinor) } : term;
}

function valuesOf({ profile, addresses, subscriptions, addons, ...company }: Company): Map<string, unknown> {
  const under = (prefix: string, fields: Fields | null | undefined) =>
    Object.entries(fields ?? {}).map(([field, value]): [string, unknown] => [
      prefix + field,
      value && ['status', 'createdSource', 'type', 'billingInterval'].includes(field)
        ? String(value).toLowerCase()
        : value,
    ]);
  const isHeld = ({ status }: Term) => ['ACTIVE', 'TRIAL', 'PAUSED'].includes(String(status));
  const base = subscriptions.find(({ isInForce }) => isInForce) ?? subscriptions.find(isHeld);
  const held = addons.filter(isHeld);
  return new Map([
    ...under('', { ...company, package: base?.key, addons: held.map(({ key }) => key).join(' ') }),
    ...under('profile.', profile),
    ...under('address.', addresses.find(({ isPrimary }) => isPrimary) ?? addresses[0]),
    ...under('package.', base && withFlatPrice(base)),
    ...held.flatMap((term) => under(`addons.${term.key}.`, withFlatPrice(term))),
  ]);
}
