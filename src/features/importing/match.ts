import { sql } from 'kysely';
import type { Tx } from '../../platform/database/tx.ts';
import { groupBy } from '../../platform/values/objects.ts';
import { type Address, addresses } from '../companies/collections/addresses.ts';
import type { Row } from '../companies/collections/collection.ts';
import type { Company, Profile } from '../companies/model.ts';
import { COMPANY_COLUMNS, selectProfiles } from '../companies/store.ts';
import type { ImportedRow } from './model.ts';

const KEYS = ['id', 'oldId', 'slug'] as const;

export interface Stored {
  company: Company;
  profile: Profile | undefined;
  addresses: Row<Address>[];
}

export interface Match {
  row: ImportedRow;
  stored: Stored | undefined;
  /** By field, why the row cannot be written. */
  problems: [field: string, problem: string][];
}

/** Finds the company of each row, by the first of the keys that the row has. */
export async function matchRows(tx: Tx, rows: ImportedRow[]): Promise<Match[]> {
  const isSent = (key: (typeof KEYS)[number]) =>
    sql<boolean>`${sql.ref(key)} = any(${rows.flatMap((row) => row[key] ?? [])})`;
  const companies = await tx
    .selectFrom('companies')
    .select(COMPANY_COLUMNS)
    .where((eb) => eb.or(KEYS.map(isSent)))
    .execute();
  const ids = companies.map(({ id }) => id);
  const [profiles, allAddresses] = await Promise.all([selectProfiles(tx, { ids }), addresses.select(tx, { ids })]);
  const [profileOf, addressesOf] = [
    groupBy(profiles, (own) => own.companyId),
    groupBy(allAddresses, (own) => own.companyId),
  ];
  const owners = new Map(
    companies.flatMap((company) => KEYS.map((key): [string, Company] => [`${key} ${company[key] ?? ''}`, company])),
  );
  const claimed = new Set<string>();

  return rows.map((row) => {
    const sent = KEYS.filter((key) => row[key]).map((key) => ({ key, name: `${key} ${row[key]}` }));
    const company = sent[0] && owners.get(sent[0].name);
    const problems: Match['problems'] = [];
    if (!sent[0]) problems.push(['id', 'or oldId or slug is required, so that the row is found again']);
    else if (!company && !row.displayName && !row.legalName) problems.push(['displayName', 'or legalName is required']);
    for (const { key, name } of sent) {
      const owner = owners.get(name);
      const claim = owner ? `id ${owner.id}` : name;
      if (owner && owner !== company) problems.push([key, `already belongs to company ${owner.id}`]);
      else if (claimed.has(claim)) problems.push([key, 'names the company of an earlier row']);
    }
    for (const { name } of sent) claimed.add(company && owners.get(name) === company ? `id ${company.id}` : name);
    if (company?.erasedAt) problems.push(['id', 'is that of an erased company']);
    const stored = company && {
      company,
      profile: profileOf.get(company.id)?.[0],
      addresses: addressesOf.get(company.id) ?? [],
    };
    return { row, stored, problems };
  });
}
