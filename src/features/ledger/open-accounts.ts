import { type RawBuilder, sql } from 'kysely';
import { NOW } from '../../platform/database/expressions.ts';
import { LOCKS } from '../../platform/database/locks.ts';
import { anyOf, type ByIds, prepare } from '../../platform/database/prepare.ts';
import type { TxContext } from '../../platform/database/transaction.ts';
import { found } from '../../platform/errors.ts';
import { groupBy } from '../../platform/objects.ts';
import type { Instant } from '../../platform/time.ts';
import type { Uuid } from '../../platform/uuid.ts';
import { type Catalog, type ProductKind, TABLES } from '../catalog/model.ts';
import { readCatalog } from '../catalog/store.ts';
import { Account, type VersionRow } from './account.ts';
import type { Term } from './terms.ts';

// Locks are always taken in this order: the catalog, then version rows by company id, then the rest.

export const VERSION_COLUMNS = sql`
  company_id, entitlement_version, updated_at, updated_by, state, next_change_at, records_since`;

function termsOf(kind: ProductKind, ids: RawBuilder<readonly Uuid[]>): RawBuilder<Term> {
  const { terms, products, productId } = TABLES[kind];
  return sql`
    select term.id, company_id, ${sql.lit(kind)} as kind, product.id as product_id, product.key, status, starts_at,
      ends_at, source, external_reference, in_force_since, term.created_at, term.updated_at
    from ${sql.table(terms)} term join ${sql.table(products)} product on product.id = ${sql.ref(productId)}
    where company_id = ${anyOf(ids)}`;
}

export function allTermsOf(ids: RawBuilder<readonly Uuid[]>): RawBuilder<Term> {
  return sql`${termsOf('package', ids)} union all ${termsOf('addon', ids)}`;
}

const lockVersions = prepare(
  (param: ByIds) => sql<VersionRow>`
    select ${VERSION_COLUMNS} from company_entitlement_versions
    where company_id = ${anyOf(param('ids'))} order by company_id for no key update`,
);

// Not part of the locking statement: only one that starts after the lock sees the last holder's writes.
const selectTerms = prepare(
  (param: ByIds) => sql<{ now: Instant; stamp: Uuid } & (Term | { id: null })>`
    select ${NOW} as now, stamp, term.* from catalog_stamp left join (${allTermsOf(param('ids'))}) term on true`,
);

const insertMissingVersions = prepare(
  (param: ByIds) => sql`
    insert into company_entitlement_versions (company_id, updated_at)
    select id, ${NOW} from companies where id = ${anyOf(param('ids'))} order by id
    on conflict do nothing`,
);

const shareCatalogLock = prepare(() => sql`select pg_advisory_xact_lock_shared(${sql.lit(LOCKS.catalog)}, 0)`);

/** Keeps the catalog as it is until commit. Whatever may give a company a new product needs this. */
export async function holdCatalog(tx: TxContext): Promise<void> {
  await shareCatalogLock(tx.db, {});
}

/** Locks and settles these companies. Unknown ids are left out. */
export async function openAccounts(tx: TxContext, ids: readonly Uuid[], catalog?: Catalog): Promise<Account[]> {
  let rows = await lockVersions(tx.db, { ids });
  if (rows.length < ids.length) {
    await insertMissingVersions(tx.db, { ids });
    rows = await lockVersions(tx.db, { ids });
  }
  return accountsOf(tx, rows, catalog);
}

export async function openAccount(tx: TxContext, companyId: Uuid): Promise<Account> {
  const [account] = await openAccounts(tx, [companyId]);
  return found(account, 'company');
}

/** Settles version rows that are already locked, under `catalog` or else the current one. */
export async function accountsOf(tx: TxContext, rows: VersionRow[], catalog?: Catalog): Promise<Account[]> {
  if (rows.length === 0) return [];
  const results = await selectTerms(tx.db, { ids: rows.map((row) => row.companyId) });
  const { now, stamp } = found(results[0], 'catalog stamp');
  const current = catalog ?? (await readCatalog(tx, stamp));
  const terms = groupBy<Term, Uuid>(
    results.filter((row) => row.id !== null),
    (term) => term.companyId,
  );
  return rows.map((row) => new Account(row, terms.get(row.companyId) ?? [], current, now));
}
