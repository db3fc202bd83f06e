import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { sql } from 'kysely';
import type { Context, TxContext } from '../../platform/context.ts';
import { json } from '../../platform/database/expressions.ts';
import { explainDuplicate } from '../../platform/database/failures.ts';
import { type ByIds, prepare } from '../../platform/database/prepare.ts';
import { transactFor } from '../../platform/database/transaction.ts';
import { conflict, found, invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';
import { sortedSet } from '../../platform/values/objects.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { givableModule } from '../catalog/model.ts';
import { storedRules, toRules } from '../catalog/resources.ts';
import { changeAlone } from '../ledger/change.ts';
import type { Account } from '../ledger/model/account.ts';
import { addOverlay, endOverlays } from '../ledger/model/edits.ts';
import { causeOf } from '../ledger/model/history.ts';
import { grantsOf } from '../ledger/model/holdings.ts';
import { checkWindow, type GrantTerm, isHeld } from '../ledger/model/term.ts';
import type { Grant, GrantInput } from './model.ts';

export const COLUMNS = sql`
  id, company_id, module_keys, rules, reason, description, status, starts_at, ends_at, in_force_since, created_by,
  requires_package, created_at, updated_at`;
const GRANTS = sql`select ${COLUMNS} from company_grants`;

export const selectGrants = prepare((param: ByIds) => sql<Grant>`${GRANTS} where id = ${param.anyOf('ids')}`);

export const selectGrantsOfCompanies = prepare(
  (param: ByIds) => sql<Grant>`${GRANTS} where company_id = ${param.anyOf('ids')} order by created_at desc, id`,
);

export function createGrant(context: Context, companyId: Uuid, input: GrantInput): Promise<Grant> {
  const { reason, description = null, startsAt = null, endsAt = null } = input;
  checkWindow({ startsAt, endsAt });
  const requiresPackage = input.requiresPackage ?? false;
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
    requiresPackage,
  };
  return changeGrant(context, companyId, id, async (account, tx) => {
    const [earlier] = input.id ? await selectGrants(tx.db, { ids: [id] }) : [];
    if (earlier) {
      if (!isDeepStrictEqual({ ...earlier, ...gift }, earlier))
        throw conflict('key_reused', 'this id was already used for a different grant');
      return;
    }

    const { catalog, holdings, now } = account;
    if (grantsOf(holdings).filter(isHeld).length >= LIMITS.grantsPerCompany) {
      throw invalid(`the company already has the limit of ${LIMITS.grantsPerCompany} active grants`);
    }
    const pinnedModuleKeys = moduleKeys.map((key) => givableModule(catalog, key).key);
    const pinnedRules = toRules(input.rules ?? [], catalog.resource);
    const fresh = {
      status: 'active',
      createdAt: now,
      updatedAt: now,
      givenAtVersion: account.head.entitlementVersion,
    } as const;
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
      requiresPackage,
    };
    account.amend(addOverlay(holdings, grant), causeOf(tx, { reason: description ?? reason }));
  });
}

/** A grant that has already ended is left as it is. */
export function revokeGrant(context: Context, companyId: Uuid, id: Uuid, reason?: string | null): Promise<Grant> {
  return changeGrant(context, companyId, id, async (account, tx) => {
    const revoked = endOverlays(account.holdings, (overlay) => overlay.kind === 'grant' && overlay.id === id);
    account.amend(revoked, causeOf(tx, { reason }));
  });
}

/** Answers with the grant as the change left it. */
function changeGrant(
  context: Context,
  companyId: Uuid,
  id: Uuid,
  work: (account: Account, tx: TxContext) => Promise<void>,
): Promise<Grant> {
  return transactFor(context, companyId, async (tx) => {
    await changeAlone(tx, companyId, work);
    const [grant] = await selectGrants(tx.db, { ids: [id] });
    return found(grant?.companyId === companyId ? grant : undefined, 'grant');
  });
}
