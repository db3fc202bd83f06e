import { type RawBuilder, sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { explainDuplicate } from '../../platform/database/failures.ts';
import { type ByIds, prepare } from '../../platform/database/prepare.ts';
import { type Fields, only, prepareProjection } from '../../platform/database/projection.ts';
import { transactFor } from '../../platform/database/transaction.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { conflict, erased, found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { audit } from '../../platform/requests/audit.ts';
import { changesBetween } from '../../platform/requests/audit-entry.ts';
import { keysOf } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { lockCompany } from '../companies/store.ts';
import { type BusinessUnit, type CreateUnitInput, type UpdateUnitInput, unitTexts } from './model.ts';

const DETAILS = ['name', 'code', 'slug', 'isActive', 'metadata', 'createdAt', 'updatedAt'] as const;
const COLUMNS = ['id', 'companyId', ...DETAILS] as const;

// An adopted table may have stricter constraints of its own.
const explainClash = explainDuplicate('business unit', { code: 'code', slug: 'slug', name: 'name' });

export const selectUnits = prepare((param: ByIds, db) =>
  db.selectFrom('businessUnits').select(COLUMNS).where('id', '=', param.anyOf('ids')),
);

export const selectUnitsOfCompanies = prepareProjection((param: ByIds, db, only) =>
  db
    .selectFrom('businessUnits')
    .select(['id', 'companyId', ...only(DETAILS)])
    .where('companyId', '=', param.anyOf('ids'))
    .orderBy('createdAt')
    .orderBy('id'),
);

export function columnsOfPage(fields?: Fields): RawBuilder<unknown> {
  return sql.join([...new Set(['id', 'companyId', 'createdAt', ...only(fields)(DETAILS)])].map(sql.ref));
}

export function createUnit(context: Context, companyId: Uuid, input: CreateUnitInput): Promise<BusinessUnit> {
  return transactFor(context, companyId, async (tx) => {
    const { db } = tx;
    await lockUnitsOf(db, companyId);
    if (input.isActive !== false) await refuseIfFull(db, companyId);
    await refuseClash(db, companyId, input);
    const unit = await db
      .insertInto('businessUnits')
      .values({ id: crypto.randomUUID(), companyId, isActive: true, metadata: {}, ...input })
      .returning(COLUMNS)
      .executeTakeFirstOrThrow()
      .catch(explainClash);
    return auditUnit(tx, undefined, unit);
  });
}

/** With a `companyId`, a unit of any other company is not found. */
export function updateUnit(
  context: Context,
  { id, companyId }: { id: Uuid; companyId?: Uuid | null },
  input: UpdateUnitInput,
): Promise<BusinessUnit> {
  return transactFor(context, companyId, async (tx) => {
    const { db } = tx;
    const owner = companyId ?? found((await selectUnits(db, { ids: [id] }))[0], 'business unit').companyId;
    await lockUnitsOf(db, owner);
    const unit = found(
      (await selectUnits(db, { ids: [id] })).find((row) => row.companyId === owner),
      'business unit',
    );
    if (input.isActive && !unit.isActive) await refuseIfFull(db, owner);
    await refuseClash(db, owner, input, unit);
    const updated = await db
      .updateTable('businessUnits')
      .set({ ...input, updatedAt: NOW })
      .where('id', '=', id)
      .returning(COLUMNS)
      .executeTakeFirstOrThrow()
      .catch(explainClash);
    return auditUnit(tx, unit, updated);
  });
}

function auditUnit(tx: TxContext, before: BusinessUnit | undefined, unit: BusinessUnit): BusinessUnit {
  const changes = changesBetween(before, unit, ['isActive']);
  audit(tx, { entityType: 'business_unit', entityId: unit.id, companyId: unit.companyId, changes });
  return unit;
}

async function lockUnitsOf(tx: Tx, companyId: Uuid): Promise<void> {
  if ((await lockCompany(tx, companyId)).erasedAt) throw erased();
}

async function refuseIfFull(tx: Tx, companyId: Uuid): Promise<void> {
  if ((await countUnits(tx, { companyId, isActive: true })) >= LIMITS.businessUnitsPerCompany) {
    throw invalid(`the company already has the limit of ${LIMITS.businessUnitsPerCompany} active business units`);
  }
}

/** Checked under the company's lock rather than by an index, which adopted duplicates would break. */
async function refuseClash(tx: Tx, companyId: Uuid, input: UpdateUnitInput, edited?: BusinessUnit): Promise<void> {
  for (const field of keysOf(unitTexts)) {
    const value = input[field];
    if (value && value !== edited?.[field] && (await countUnits(tx, { companyId, [field]: value })) > 0) {
      throw conflict('already_exists', `business unit ${field} already exists`);
    }
  }
}

async function countUnits(
  tx: Tx,
  like: Partial<Pick<BusinessUnit, 'companyId' | 'isActive' | 'code' | 'slug'>>,
): Promise<number> {
  const query = tx
    .selectFrom('businessUnits')
    .select(tx.fn.countAll<number>().as('total'))
    .where((eb) => eb.and(like));
  return (await query.executeTakeFirstOrThrow()).total;
}
