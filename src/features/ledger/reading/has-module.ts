import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import type { Context } from '../../../platform/context.ts';
import { keysOf } from '../../../platform/values/objects.ts';
import { type ProductKind, TABLES } from '../../catalog/model.ts';
import { type Moment, readMoment } from '../storage/backlog.ts';

/** Of a row of `companies`: it has one of these modules enabled. It waits for no backlog, and expects time to be settled. */
export async function hasModule(context: Context, keys: string[]): Promise<Expression<SqlBool>> {
  const moment = await readMoment(context);
  const stored = sql`(state -> 'modules')::jsonb ?| ${keys}`;
  const latest = moment.backlog.at(-1);
  const isEnabled = latest
    ? sql`case when catalog_seq >= ${latest.seq} then ${stored} else ${onceFollowed(moment, keys)} end`
    : stored;
  return sql`exists (select from company_entitlement_versions own where company_id = companies.id and ${isEnabled})`;
}

/** What `resolve` will say of a company that has followed the backlog. */
function onceFollowed(moment: Moment, keys: string[]): RawBuilder<unknown> {
  const active = keys.filter((key) => moment.catalog.module.get(key)?.isActive);
  const inForce = sql`company_id = own.company_id and in_force_since is not null`;
  const byProducts = keysOf(TABLES).map((kind) => {
    const { terms, productId } = TABLES[kind];
    const giving = [...moment.catalog[kind].values()].filter(({ moduleKeys }) =>
      active.some((key) => moduleKeys.includes(key)),
    );
    return sql`select from ${sql.table(terms)} where ${inForce} and coalesce(
      ${pinOnceFollowed(moment, kind)} && ${active}::text[], ${sql.ref(productId)} = any(${giving.map(({ id }) => id)}::uuid[]))`;
  });
  const byGrants = sql`select from company_grants where ${inForce} and module_keys && ${active}::text[]`;
  return sql`exists (${sql.join([...byProducts, byGrants], sql` union all `)})`;
}

/** What `repinned` will make of a row's pinned modules. */
function pinOnceFollowed({ backlog }: Moment, kind: ProductKind): RawBuilder<unknown> {
  let pin = sql`pinned_module_keys`;
  for (const { seq, repins, before } of backlog) {
    for (const repin of repins) {
      const old = repin.kind === kind && before[kind].get(repin.key);
      if (!old || repin.action === 'spareAddons' || repin.pin !== 'pinnedModuleKeys') continue;
      const applies = sql`${sql.ref(TABLES[kind].productId)} = ${old.id} and coalesce(catalog_seq, 0) < ${seq}`;
      pin =
        repin.action === 'keep'
          ? sql`coalesce(${pin}, case when ${applies} then ${old.moduleKeys}::text[] end)`
          : sql`case when not (${applies} and company_id = coalesce(${repin.companyId ?? null}, company_id)) then ${pin} end`;
    }
  }
  return pin;
}
