import { type RawBuilder, sql } from 'kysely';
import { NOW } from '../../../platform/database/expressions.ts';
import { anyOf, type ByIds, type Params, prepare } from '../../../platform/database/prepare.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type ProductKind, TABLES } from '../../catalog/model.ts';
import type { StoredSchedule, TermRow } from './stored-holdings.ts';

function productRows(kind: ProductKind, param: ByIds): RawBuilder<TermRow> {
  const { terms, products, productId } = TABLES[kind];
  return sql`
    select term.id, company_id, ${sql.lit(kind)} as kind, product.key, status, starts_at, ends_at, source,
      external_reference, in_force_since, quantity, pinned_module_keys, pinned_rules, details,
      ${kind === 'package' ? sql`drops_addon_keys` : sql`null`} as drops_addon_keys, term.created_at, term.updated_at
    from ${sql.table(terms)} term join ${sql.table(products)} product on product.id = ${sql.ref(productId)}
    where company_id = ${anyOf(param('ids'))}`;
}

function termRows(param: ByIds, whichGrants: RawBuilder<unknown>): RawBuilder<TermRow> {
  return sql`${productRows('package', param)} union all ${productRows('addon', param)} union all
    select id, company_id, 'grant', id::text, status, starts_at, ends_at, null, null, in_force_since, 1, module_keys, rules,
      null, null, created_at, updated_at
    from company_grants where company_id = ${anyOf(param('ids'))} and ${whichGrants}`;
}

const LIVE_GRANTS = sql`(status = 'active' or in_force_since is not null)`;

/** Grants that have ended are left out, since nothing limits their number and no change needs them. */
export const selectTerms = prepare((param: ByIds) => termRows(param, LIVE_GRANTS));

export interface HeadRow {
  kind: null;
  headOf: Uuid;
  entitlementVersion: number;
  schedule: StoredSchedule | null;
  now: Instant;
}

/** One statement, so that with no lock the terms and the schedule are still those of one version. */
export const selectTermsWithHeads = prepare(
  (param: Params<{ ids: readonly Uuid[]; withEndedGrants: boolean }>) => sql<TermRow | HeadRow>`
    select * from (${termRows(param, sql`(${LIVE_GRANTS} or ${param('withEndedGrants')})`)}) terms full join (
      select company_id as head_of, entitlement_version, schedule, greatest(${NOW}, updated_at) as now
      from company_entitlement_versions where company_id = ${anyOf(param('ids'))}
    ) heads on false`,
);
