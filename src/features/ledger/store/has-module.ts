import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import { allProducts } from '../../catalog/model.ts';
import type { Moment } from '../model/head.ts';

/** Of a row of `companies`: it has one of these modules enabled. It waits for no backlog, and expects time to be settled. */
export function hasModule(moment: Moment, keys: string[]): Expression<SqlBool> {
  const stored = sql`(state -> 'modules')::jsonb ?| ${keys}`;
  const latest = moment.backlog.at(-1);
  const isEnabled = latest
    ? sql`case when catalog_seq >= ${latest.seq} then ${stored} else ${onceFollowed(moment, keys)} end`
    : stored;
  return sql`exists (select from company_entitlement_versions head where company_id = companies.id and ${isEnabled})`;
}

/** What `resolve` will say of a company that has followed the backlog. */
function onceFollowed(moment: Moment, keys: string[]): RawBuilder<unknown> {
  const active = keys.filter((key) => moment.catalog.module.get(key)?.isActive);
  const giving = allProducts(moment.catalog)
    .filter(({ moduleKeys }) => active.some((key) => moduleKeys.includes(key)))
    .map(({ kind, key }) => `${kind} ${key}`);
  const inForce = sql`company_id = head.company_id and in_force_since is not null`;
  return sql`exists (
    select from company_terms where ${inForce} and not is_archived
      and coalesce(${pinOnceFollowed(moment)} && ${active}::text[], kind || ' ' || key = any(${giving}::text[]))
    union all
    select from company_grants where ${inForce} and module_keys && ${active}::text[])`;
}

/** What `repinned` will make of a term's pinned modules. */
function pinOnceFollowed({ backlog }: Moment): RawBuilder<unknown> {
  let pin = sql`pinned_module_keys`;
  for (const { seq, repins, before } of backlog) {
    for (const repin of repins) {
      const old = before[repin.kind].get(repin.key);
      if (!old || repin.action === 'spareAddons' || repin.pin !== 'pinnedModuleKeys') continue;
      const applies = sql`kind = ${old.kind} and key = ${old.key} and coalesce(catalog_seq, 0) < ${seq}`;
      pin =
        repin.action === 'keep'
          ? sql`coalesce(${pin}, case when ${applies} then ${old.moduleKeys}::text[] end)`
          : sql`case when not (${applies} and company_id = coalesce(${repin.companyId ?? null}, company_id)) then ${pin} end`;
    }
  }
  return pin;
}
