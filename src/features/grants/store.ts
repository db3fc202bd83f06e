import { randomUUID } from 'node:crypto';
import { sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import { json } from '../../platform/database/expressions.ts';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import { type TxContext, transact } from '../../platform/database/transaction.ts';
import { found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { sortedSet } from '../../platform/objects.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { givableModule } from '../catalog/model.ts';
import { toRules } from '../catalog/resources.ts';
import { blankTerm, checkWindow, type GrantTerm } from '../ledger/rules/terms.ts';
import type { Account } from '../ledger/writing/account.ts';
import { causeOf } from '../ledger/writing/change-account.ts';
import { holdCatalog, openAccount } from '../ledger/writing/open-accounts.ts';
import { saveAccounts } from '../ledger/writing/save-accounts.ts';
import type { Grant, GrantInput } from './model.ts';

export const selectGrants = prepare(
  (param: ByIds) => sql<Grant>`
    select id, company_id, module_keys, rules, reason, description, status, starts_at, ends_at, in_force_since,
      created_by, created_at, updated_at
    from company_grants where company_id = ${anyOf(param('ids'))} order by created_at desc, id`,
);

export function createGrant(context: Context, companyId: Uuid, input: GrantInput): Promise<Grant> {
  const { reason, description, startsAt = null, endsAt = null } = input;
  checkWindow({ startsAt, endsAt });
  return transact(context, async (tx) => {
    await holdCatalog(tx);
    const account = await openAccount(tx, companyId);
    const { catalog, now } = account;
    if (account.terms.filter(({ kind }) => kind === 'grant').length >= LIMITS.grantsPerCompany) {
      throw invalid(`the company already has the limit of ${LIMITS.grantsPerCompany} grants`);
    }
    const moduleKeys = sortedSet(input.moduleKeys ?? []).map((key) => givableModule(catalog, key).key);
    const rules = toRules(input.rules ?? [], catalog.resource);

    const id = randomUUID();
    const shared = { id, companyId, status: 'active', startsAt, endsAt, createdAt: now, updatedAt: now } as const;
    await tx.db
      .insertInto('companyGrants')
      .values({ ...shared, moduleKeys, rules: json(rules), reason, description, createdBy: tx.changedBy })
      .execute();
    const term = {
      ...blankTerm(companyId, now),
      ...shared,
      kind: 'grant',
      key: id,
      pinnedModuleKeys: moduleKeys,
      pinnedRules: rules,
    } as const;
    return record(tx, account, term, description ?? reason);
  });
}

/** A grant that has already ended is left as it is. */
export function revokeGrant(context: Context, companyId: Uuid, id: Uuid, reason?: string | null): Promise<Grant> {
  return transact(context, async (tx) => {
    const account = await openAccount(tx, companyId);
    const term = found(
      account.terms.filter((candidate) => candidate.kind === 'grant').find((grant) => grant.id === id),
      'grant',
    );
    return record(tx, account, term.status === 'active' ? { ...term, status: 'revoked' } : term, reason);
  });
}

async function record(tx: TxContext, account: Account, term: GrantTerm, reason?: string | null): Promise<Grant> {
  if (!account.terms.includes(term)) account.amend([term], causeOf(tx, reason));
  await saveAccounts(tx, [account]);
  const grants = await selectGrants(tx.db, { ids: [account.companyId] });
  return found(
    grants.find(({ id }) => id === term.id),
    'grant',
  );
}
