import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { json } from '../../platform/database/expressions.ts';
import { explainDuplicate } from '../../platform/database/failures.ts';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import { transact } from '../../platform/database/transaction.ts';
import { conflict, found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { givableModule } from '../catalog/model.ts';
import { storedRules, toRules } from '../catalog/resources.ts';
import { checkWindow, type GrantTerm, isLive } from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import { withAudit } from '../ledger/writing/audit-terms.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { openAccount } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import type { Grant, GrantInput } from './model.ts';

export const COLUMNS = sql`
  id, company_id, module_keys, rules, reason, description, status, starts_at, ends_at, in_force_since, created_by,
  created_at, updated_at`;
const GRANTS = sql`select ${COLUMNS} from company_grants`;

export const selectGrants = prepare((param: ByIds) => sql<Grant>`${GRANTS} where id = ${anyOf(param('ids'))}`);

export const selectGrantsOfCompanies = prepare(
  (param: ByIds) => sql<Grant>`${GRANTS} where company_id = ${anyOf(param('ids'))} order by created_at desc, id`,
);

export function createGrant(context: Context, companyId: Uuid, input: GrantInput): Promise<Grant> {
  const { reason, description = null, startsAt = null, endsAt = null } = input;
  checkWindow({ startsAt, endsAt });
  const id = input.id ?? randomUUID();
  const moduleKeys = sortedSet(input.moduleKeys ?? []);
  const gift = {
    id,
    companyId,
    moduleKeys,
    rules: storedRules(input.rules ?? []),
    reason,
    description,
    startsAt,
    endsAt,
  };
  return transact(context, async (tx) => {
    const account = await openAccount(tx, companyId);
    const [earlier] = input.id ? await selectGrants(tx.db, { ids: [id] }) : [];
    if (earlier) {
      if (!isDeepStrictEqual({ ...earlier, ...gift }, earlier))
        throw conflict('this id was already used for a different grant');
      return saved(tx, account, id);
    }

    const { catalog, holdings, now } = account;
    if (holdings.grants.filter(isLive).length >= LIMITS.grantsPerCompany) {
      throw invalid(`the company already has the limit of ${LIMITS.grantsPerCompany} active grants`);
    }
    const pinnedModuleKeys = moduleKeys.map((key) => givableModule(catalog, key).key);
    const pinnedRules = toRules(input.rules ?? [], catalog.resource);
    const fresh = { status: 'active', createdAt: now, updatedAt: now } as const;
    await tx.db
      .insertInto('companyGrants')
      .values({ ...gift, ...fresh, rules: json(pinnedRules), createdBy: tx.changedBy })
      .execute()
      .catch(explainDuplicate('grant', { id: 'id' }));
    const grant: GrantTerm = {
      ...fresh,
      id,
      companyId,
      kind: 'grant',
      key: id,
      startsAt,
      endsAt,
      inForceSince: null,
      pinnedModuleKeys,
      pinnedRules,
    };
    const proposed = { ...holdings, grants: [...holdings.grants, grant] };
    withAudit(tx, account, () => account.amend(proposed, causeOf(tx, description ?? reason)));
    return saved(tx, account, id);
  });
}

/** A grant that has already ended is left as it is. */
export function revokeGrant(context: Context, companyId: Uuid, id: Uuid, reason?: string | null): Promise<Grant> {
  return transact(context, async (tx) => {
    const account = await openAccount(tx, companyId);
    const grants = account.holdings.grants.map(
      (grant): GrantTerm => (grant.id === id && isLive(grant) ? { ...grant, status: 'revoked' } : grant),
    );
    withAudit(tx, account, () => account.amend({ ...account.holdings, grants }, causeOf(tx, reason)));
    return saved(tx, account, id);
  });
}

async function saved(tx: TxContext, account: Account, id: Uuid): Promise<Grant> {
  await saveAccounts(tx, [account]);
  const grants = await selectGrants(tx.db, { ids: [id] });
  return found(
    grants.find(({ companyId }) => companyId === account.companyId),
    'grant',
  );
}
