import type { Context, TxContext } from '../../platform/context.ts';
import { NOW } from '../../platform/database/expressions.ts';
import { explainDuplicate } from '../../platform/database/failures.ts';
import { transact, transactFor } from '../../platform/database/transaction.ts';
import type { Tx } from '../../platform/database/tx.ts';
import { audit } from '../../platform/requests/audit.ts';
import { changesBetween, type FieldChange, prefixed } from '../../platform/requests/audit-entry.ts';
import { mapValues } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { blockOrLiftFor } from '../blocks/suspension.ts';
import { changeAlone, changeMany } from '../ledger/change.ts';
import { causeOf, describe } from '../ledger/model/history.ts';
import { addresses } from './collections/addresses.ts';
import { documents } from './collections/documents.ts';
import { socialLinks } from './collections/social-links.ts';
import { syncRows } from './collections/sync.ts';
import {
  type Company,
  type CreateCompanyInput,
  defaultStatus,
  type Profile,
  type ProfileInput,
  profileTexts,
  type UpdateCompanyInput,
} from './model.ts';
import { COMPANY_COLUMNS, mergeProfile, reviseCompany } from './store.ts';

type Nested = Pick<CreateCompanyInput, 'profile' | 'addresses' | 'socialLinks' | 'documents'>;

export const explainClash = explainDuplicate('company', { id: 'id', slug: 'slug', old_id: 'oldId' });

export function createCompany(context: Context, input: CreateCompanyInput): Promise<Company> {
  const { id, displayName, createdSource = 'admin', profile, addresses, socialLinks, documents, ...columns } = input;
  const name = displayName ?? input.legalName ?? '';
  const status = input.status ?? defaultStatus(createdSource);

  return transact(context, async (tx) => {
    const company = await tx.db
      .insertInto('companies')
      .values({
        ...columns,
        id: id ?? undefined,
        name,
        status,
        isActive: status === 'active',
        createdVia: createdSource,
        createdAt: NOW,
        updatedAt: NOW,
      })
      .returning(COMPANY_COLUMNS)
      .executeTakeFirstOrThrow()
      .catch(explainClash);
    auditCompany(tx, undefined, company, await syncNested(tx.db, company.id, input));
    await changeMany(tx, [], async ({ add }) => blockOrLiftFor(tx, add(company, company.createdAt), status));
    const data = { companyId: company.id, status, createdSource };
    await tx.services.outbox.publish(tx, () => [{ type: 'company.created', timestamp: company.createdAt, data }], {
      isQuiet: tx.isQuiet,
    });
    return company;
  });
}

export function updateCompany(context: Context, id: Uuid, input: UpdateCompanyInput): Promise<Company> {
  if (!input.status) return transactFor(context, id, async (tx) => (await writeFields(tx, id, input)).company);
  // The ledger's lock comes before the company's, as it does in an upsert.
  return changeAlone(context, id, async (account, tx) => {
    const { company, previousStatus } = await writeFields(tx, id, input);
    const { status } = company;
    if (status === previousStatus) return company;
    const change = describe('company_status_changed', 'company', { previousStatus, newStatus: status });
    account.note(change, causeOf(tx, { reason: input.reason }));
    blockOrLiftFor(tx, account, status, input.reason);
    const data = { companyId: id, previousStatus, status };
    await tx.services.outbox.publish(tx, () => [{ type: 'company.status_changed', timestamp: account.now, data }], {
      isQuiet: tx.isQuiet,
    });
    return company;
  });
}

async function writeFields(
  tx: TxContext,
  id: Uuid,
  input: UpdateCompanyInput,
): Promise<{ company: Company; previousStatus: Company['status'] }> {
  const { displayName, createdSource, reason, expectedRevision, ...rest } = input;
  const { profile, addresses, socialLinks, documents, ...columns } = rest;
  const before = await reviseCompany(tx.db, id, expectedRevision);
  const status = input.status ?? before.status;
  const company = await tx.db
    .updateTable('companies')
    .set({ ...columns, name: displayName, isActive: status === 'active', createdVia: createdSource })
    .where('id', '=', id)
    .returning(COMPANY_COLUMNS)
    .executeTakeFirstOrThrow()
    .catch(explainClash);
  auditCompany(tx, before, company, await syncNested(tx.db, id, input));
  return { company, previousStatus: before.status };
}

export function replaceProfile(context: Context, companyId: Uuid, input: ProfileInput): Promise<Profile> {
  return transactFor(context, companyId, async (tx) => {
    await reviseCompany(tx.db, companyId);
    const [profile, changes] = await mergeProfile(tx.db, companyId, {
      ...mapValues(profileTexts, () => null),
      metadata: {},
      ...input,
    });
    audit(tx, { entityType: 'profile', entityId: companyId, companyId, changes });
    return profile;
  });
}

async function syncNested(tx: Tx, companyId: Uuid, nested: Nested): Promise<FieldChange[]> {
  return [
    nested.profile ? prefixed('profile', (await mergeProfile(tx, companyId, nested.profile))[1]) : [],
    nested.addresses ? await syncRows(tx, addresses, companyId, nested.addresses) : [],
    nested.socialLinks ? await syncRows(tx, socialLinks, companyId, nested.socialLinks) : [],
    nested.documents ? await syncRows(tx, documents, companyId, nested.documents) : [],
  ].flat();
}

export function auditCompany(
  tx: TxContext,
  before: Company | undefined,
  after: Pick<Company, 'id'>,
  nested: FieldChange[],
): void {
  const changes = [...changesBetween(before, after, ['status', 'createdSource', 'legalHold']), ...nested];
  audit(tx, { entityType: 'company', entityId: after.id, companyId: after.id, changes });
}
