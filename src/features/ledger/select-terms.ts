import { type RawBuilder, sql } from 'kysely';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import { type ProductKind, TABLES } from '../catalog/model.ts';
import type { Term } from './rules/terms.ts';

function termsOf(kind: ProductKind, param: ByIds): RawBuilder<Term> {
  const { terms, products, productId } = TABLES[kind];
  return sql`
    select term.id, company_id, ${sql.lit(kind)} as kind, product.key, status, starts_at, ends_at, source,
      external_reference, in_force_since, quantity, pinned_module_keys, pinned_rules,
      ${kind === 'package' ? sql`drops_addon_keys` : sql`null`} as drops_addon_keys, term.created_at, term.updated_at
    from ${sql.table(terms)} term join ${sql.table(products)} product on product.id = ${sql.ref(productId)}
    where company_id = ${anyOf(param('ids'))}`;
}

export const selectTerms = prepare(
  (param: ByIds) => sql<Term>`${termsOf('package', param)} union all ${termsOf('addon', param)} union all
    select id, company_id, 'grant', id::text, status, starts_at, ends_at, null, null, in_force_since, 1, module_keys, rules,
      null, created_at, updated_at
    from company_grants where company_id = ${anyOf(param('ids'))}`,
);
