import { type Expression, type RawBuilder, type SqlBool, sql } from 'kysely';
import { allProducts, fallbackOf } from '../../catalog/model.ts';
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

/** What `resolve` will say of a company that has followed the backlog. No catalog change alters the company's stored `Gates`. */
function onceFollowed(moment: Moment, keys: string[]): RawBuilder<unknown> {
  const { catalog } = moment;
  const tests = keys
    .filter((key) => catalog.module.get(key)?.isActive)
    .map((moduleKey) => {
      const giving = allProducts(catalog).filter(({ moduleKeys }) => moduleKeys.includes(moduleKey));
      const names = giving.map(({ kind, key }) => `${kind} ${key}`);
      const isInFallback = fallbackOf(catalog)?.moduleKeys.includes(moduleKey) ?? false;
      return sql`${moduleKey} <> all(blocked_module_keys) and (
        takes_fallback and ${isInFallback} or ${moduleKey} = any(granted_module_keys) or exists (
          select from company_terms where company_id = head.company_id and in_force_since is not null and not is_archived
            and coalesce(${moduleKey} = any(${pinOnceFollowed(moment)}), kind || ' ' || key = any(${names}::text[]))))`;
    });
  return sql`not is_blocked and (${sql.join([sql`false`, ...tests], sql` or `)})`;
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
