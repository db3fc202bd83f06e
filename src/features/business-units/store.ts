import type { Context } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { explainDuplicate } from '../../platform/database/failures.ts';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import { prepareProjection } from '../../platform/database/projection.ts';
import type { Tx } from '../../platform/database/transaction.ts';
import { transact } from '../../platform/database/transaction.ts';
import { conflict, found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { keysOf } from '../../platform/objects.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { type BusinessUnit, type CreateUnitInput, type UpdateUnitInput, unitTexts } from './model.ts';

const DETAILS = ['name', 'code', 'slug', 'isActive', 'metadata', 'createdAt', 'updatedAt'] as const;
const COLUMNS = ['id', 'companyId', ...DETAILS] as const;

// An adopted table may have stricter constraints of its own.
const explainClash = explainDuplicate('business unit', { code: 'code', slug: 'slug', name: 'name' });

export const selectUnits = prepare((param: ByIds, db) =>
  db
    .selectFrom('businessUnits')
    .select(COLUMNS)
    .where('id', '=', anyOf(param('ids'))),
);

export const selectUnitsOfCompanies = prepareProjection((param: ByIds, db, only) =>
  db
    .selectFrom('businessUnits')
    .select(['id', 'companyId', ...only(DETAILS)])
    .where('companyId', '=', anyOf(param('ids')))
    .orderBy('createdAt')
    .orderBy('id'),
);

export function createUnit(context: Context, companyId: Uuid, input: CreateUnitInput): Promise<BusinessUnit> {
  return transact(context, async ({ db }) => {
    const siblings = await lockUnitsOf(db, companyId);
    if (input.isActive !== false) refuseIfFull(siblings);
    refuseClash(siblings, input);
    return db
      .insertInto('businessUnits')
      .values({ id: crypto.randomUUID(), companyId, isActive: true, metadata: {}, ...input })
      .returning(COLUMNS)
      .executeTakeFirstOrThrow()
      .catch(explainClash);
  });
}

/** With a `companyId`, a unit of any other company is not found. */
export function updateUnit(
  context: Context,
  { id, companyId }: { id: Uuid; companyId?: Uuid | null },
  input: UpdateUnitInput,
): Promise<BusinessUnit> {
  return transact(context, async ({ db }) => {
    const owner = companyId ?? found((await selectUnits(db, { ids: [id] }))[0], 'business unit').companyId;
    const units = await lockUnitsOf(db, owner);
    const unit = found(
      units.find((candidate) => candidate.id === id),
      'business unit',
    );
    if (input.isActive && !unit.isActive) refuseIfFull(units);
    refuseClash(units, input, unit);
    return db
      .updateTable('businessUnits')
      .set({ ...input, updatedAt: NOW })
      .where('id', '=', id)
      .returning(COLUMNS)
      .executeTakeFirstOrThrow()
      .catch(explainClash);
  });
}

async function lockUnitsOf(tx: Tx, companyId: Uuid): Promise<BusinessUnit[]> {
  const company = await tx
    .selectFrom('companies')
    .select('id')
    .where('id', '=', companyId)
    .forNoKeyUpdate()
    .executeTakeFirst();
  return selectUnitsOfCompanies(tx, { ids: [found(company, 'company').id] });
}

function refuseIfFull(units: BusinessUnit[]): void {
  if (units.filter(({ isActive }) => isActive).length >= LIMITS.businessUnitsPerCompany) {
    throw invalid(`the company already has the limit of ${LIMITS.businessUnitsPerCompany} active business units`);
  }
}

/** Checked under the company's lock rather than by an index, which adopted duplicates would break. */
function refuseClash(units: BusinessUnit[], input: UpdateUnitInput, edited?: BusinessUnit): void {
  for (const field of keysOf(unitTexts)) {
    const value = input[field];
    if (value && value !== edited?.[field] && units.some((unit) => unit[field] === value)) {
      throw conflict(`business unit ${field} already exists`);
    }
  }
}
