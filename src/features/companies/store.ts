import type { Db } from '../../platform/database/database.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { type ByIds, prepare } from '../../platform/database/prepare.ts';
import { prepareProjection } from '../../platform/database/projection.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { checkRevision, erased, found } from '../../platform/errors.ts';
import { changesBetween, type FieldChange } from '../../platform/requests/audit-entry.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { type Company, companyTexts, type Profile, type ProfileInput, profileTexts } from './model.ts';

/** What cursors and derived fields need, whatever was asked for. */
export const ESSENTIAL_COLUMNS = ['id', 'name as displayName', 'status', 'createdAt'] as const;

export const DETAIL_COLUMNS = [
  'createdVia as createdSource',
  'createdByUserId',
  ...keysOf(companyTexts),
  'metadata',
  'legalHold',
  'erasedAt',
  'revision',
  'updatedAt',
] as const;

export const COMPANY_COLUMNS = [...ESSENTIAL_COLUMNS, ...DETAIL_COLUMNS] as const;

const PROFILE_COLUMNS = [...keysOf(profileTexts), 'metadata', 'createdAt', 'updatedAt'] as const;

export const selectCompanies = prepare((param: ByIds, db: Db) =>
  db.selectFrom('companies').select(COMPANY_COLUMNS).where('id', '=', param.anyOf('ids')),
);

export const selectProfiles = prepareProjection((param: ByIds, db, only) =>
  db
    .selectFrom('companyProfiles')
    .select(['companyId', ...only(PROFILE_COLUMNS)])
    .where('companyId', '=', param.anyOf('ids')),
);

export async function lockCompany(tx: Tx, id: Uuid): Promise<Company> {
  const query = tx.selectFrom('companies').select(COMPANY_COLUMNS).where('id', '=', id).forNoKeyUpdate();
  return found(await query.executeTakeFirst(), 'company');
}

/** Locks a company for a change to it or to anything nested in it, and counts that as a revision. */
export async function reviseCompany(tx: Tx, id: Uuid, expectedRevision?: number | null): Promise<Company> {
  const company = await tx
    .updateTable('companies')
    .set((eb) => ({ revision: eb('revision', '+', 1), updatedAt: NOW }))
    .where('id', '=', id)
    .returning(COMPANY_COLUMNS)
    .executeTakeFirst();
  const revised = found(company, 'company');
  if (revised.erasedAt) throw erased();
  checkRevision('company', revised.revision - 1, expectedRevision);
  return revised;
}

/** Sets the fields that are present and keeps the others. */
export async function mergeProfile(tx: Tx, companyId: Uuid, fields: ProfileInput): Promise<[Profile, FieldChange[]]> {
  const [before] = await selectProfiles(tx, { ids: [companyId] });
  const profile = await tx
    .insertInto('companyProfiles')
    .values({ companyId, ...fields })
    .onConflict((row) => row.column('companyId').doUpdateSet({ ...fields, updatedAt: NOW }))
    .returning(['companyId', ...PROFILE_COLUMNS])
    .executeTakeFirstOrThrow();
  return [profile, changesBetween(before, profile, ['timezone'])];
}
