import { type RawBuilder, sql } from 'kysely';
import { type ByIds, type Params, prepare } from '../../../platform/database/prepare.ts';
import type { GrantTerm } from '../model/term.ts';
import { JsonRows } from './json-rows.ts';

// What a grant gives never changes, so whoever makes a grant inserts its row. The ledger keeps its state.

const TIMES = ['startsAt', 'endsAt', 'inForceSince', 'createdAt', 'updatedAt'] as const;
const FIELDS = [
  'id',
  'companyId',
  'kind',
  'key',
  'status',
  'pinnedModuleKeys',
  'pinnedRules',
  'requiresPackage',
  'givenAtVersion',
] as const;

const grantRows = new JsonRows<(typeof TIMES)[number], GrantTerm>(FIELDS, TIMES);

const GRANTS = sql`(
  select *, 'grant' as kind, id::text as key, module_keys as pinned_module_keys, rules as pinned_rules from company_grants
) grants`;

const IS_CURRENT = sql`(status = 'active' or in_force_since is not null)`;

/** A JSON array. Grants that have ended are left out, since nothing limits their number and no rule reads them. */
export function selectCurrentGrants(companyId: RawBuilder<unknown>): RawBuilder<GrantTerm[] | null> {
  return grantRows.select(sql`${GRANTS} where company_id = ${companyId} and ${IS_CURRENT} order by id`);
}

export function selectGrantsGivenBy(
  companyId: RawBuilder<unknown>,
  at: RawBuilder<unknown>,
): RawBuilder<GrantTerm[] | null> {
  return grantRows.select(sql`${GRANTS} where company_id = ${companyId} and created_at <= ${at} order by id`);
}

export function parseGrants(rows: GrantTerm[] | null): GrantTerm[] {
  return grantRows.parse(rows);
}

export const selectEndedGrants = prepare(
  (param: ByIds) => sql<GrantTerm>`
    select ${sql.join([...FIELDS, ...TIMES].map(sql.ref))} from ${GRANTS}
    where company_id = ${param.anyOf('ids')} and not ${IS_CURRENT} order by id`,
);

/** `grants` is a JSON array. */
export const writeGrants = prepare(
  (param: Params<{ grants: string }>) => sql`
    update company_grants set status = sent.status, in_force_since = sent."inForceSince", updated_at = sent."updatedAt"
    from json_to_recordset(${param('grants')}) as sent (id uuid, status text, "inForceSince" timestamptz, "updatedAt" timestamptz)
    where company_grants.id = sent.id`,
);
