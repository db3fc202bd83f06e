import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { TxContext } from '../../platform/context.ts';
import { snakeCase } from '../../platform/database/compiler.ts';
import { changesBetween, prefixed } from '../../platform/requests/audit-entry.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { ADDRESS_COLUMNS, addresses, asColumns } from '../companies/collections/addresses.ts';
import { type CompanyStatus, companyTexts, defaultStatus, profileTexts } from '../companies/model.ts';
import { auditCompany, explainClash } from '../companies/write-company.ts';
import type { ImportedRow } from './model.ts';

export interface NewCompany extends Pick<ImportedRow, 'profile' | 'address'> {
  company: { id: Uuid; displayName: string; status: CompanyStatus; createdSource: string; createdAt: Instant };
}

export function newCompanyOf(row: ImportedRow, id: Uuid, now: Instant): NewCompany {
  const { profile, address, package: base, addons, createdSource = 'migration', ...fields } = row;
  const filled = {
    displayName: row.displayName ?? row.legalName ?? '',
    status: row.status ?? defaultStatus(createdSource),
    createdAt: row.createdAt ?? now,
  };
  return {
    company: { ...fields, ...filled, id, createdSource },
    profile,
    address: address && { isPrimary: true, type: 'primary', ...address },
  };
}

export function auditNew(tx: TxContext, { company, profile, address }: NewCompany): void {
  auditCompany(tx, undefined, company, [
    ...prefixed('profile', changesBetween(undefined, profile ?? {}, [])),
    ...prefixed('address', changesBetween(undefined, address ?? {}, addresses.impersonal)),
  ]);
}

/** One statement for each table. Rows travel as JSON, since a parameter for each value would cost more than the insert. */
export async function insertCompanies(tx: TxContext, all: NewCompany[], now: Instant): Promise<void> {
  if (all.length === 0) return;
  const insert = (table: string, columns: string[], rows: object[]) => {
    const list = sql.join(columns.map(sql.ref));
    const sent = rows.map((row) =>
      Object.fromEntries(columns.map((column) => [snakeCase(column), Reflect.get(row, column)])),
    );
    return sql`insert into ${sql.table(table)} (${list})
      select ${list} from json_populate_recordset(null::${sql.table(table)}, ${JSON.stringify(sent)})`.execute(tx.db);
  };
  const companies = all.map(({ company }) => {
    const { displayName: name, createdSource: createdVia, status } = company;
    return {
      metadata: {},
      legalHold: false,
      ...company,
      name,
      createdVia,
      isActive: status === 'active',
      updatedAt: now,
    };
  });
  const profiles = all.flatMap(({ company, profile }) =>
    profile ? { metadata: {}, ...profile, companyId: company.id } : [],
  );
  const places = all.flatMap(({ company, address }) =>
    address ? { ...asColumns(address), id: randomUUID(), companyId: company.id } : [],
  );
  await Promise.all([
    insert('companies', NEW_COMPANY_COLUMNS, companies).catch(explainClash),
    insert('companyProfiles', ['companyId', 'metadata', ...Object.keys(profileTexts)], profiles),
    insert('companyAddresses', ['id', 'companyId', ...ADDRESS_COLUMNS], places),
  ]);
  await tx.services.outbox.publish(
    tx,
    () =>
      all.map(({ company: { id: companyId, status, createdSource } }) => ({
        type: 'company.created',
        timestamp: now,
        data: { companyId, status, createdSource },
      })),
    { isQuiet: true },
  );
}

const NEW_COMPANY_COLUMNS = [
  ...'id name status isActive createdVia createdByUserId legalHold metadata createdAt updatedAt'.split(' '),
  ...Object.keys(companyTexts),
];
