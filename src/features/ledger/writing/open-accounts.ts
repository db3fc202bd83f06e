import { type RawBuilder, sql } from 'kysely';
import type { TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { NOW } from '../../../platform/database/expressions.ts';
import { LOCKS } from '../../../platform/database/locks.ts';
import { anyOf, type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { found } from '../../../platform/errors.ts';
import { groupBy } from '../../../platform/values/objects.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { readMoment } from '../storage/backlog.ts';
import { selectTerms } from '../storage/select-terms.ts';
import { Account, type VersionRow } from './account.ts';

// Locks are always taken in this order: the catalog, then version rows by company id, then the rest.

function versionReader(locking: RawBuilder<unknown>): Lock {
  return prepare(
    (param: ByIds) => sql<VersionRow>`
      select company_id, entitlement_version, updated_at, updated_by, state, limits, schedule, next_change_at,
        records_since, is_erased, catalog_seq
      from company_entitlement_versions where company_id = ${anyOf(param('ids'))}
      order by company_id ${locking}`,
  );
}

type Lock = (db: Db, args: { ids: readonly Uuid[] }) => Promise<VersionRow[]>;

const lockVersions = versionReader(sql`for no key update`);
const lockFreeVersions = versionReader(sql`for no key update skip locked`);
export const peekAtVersions = versionReader(sql``);

const insertMissingVersions = prepare(
  (param: ByIds) => sql`
    insert into company_entitlement_versions (company_id, updated_at)
    select id, ${NOW} from companies
    where id = ${anyOf(param('ids'))} and not exists (select from company_entitlement_versions where company_id = id)
    order by id on conflict do nothing returning company_id`,
);

const shareCatalogLock = prepare(() => sql`select pg_advisory_xact_lock_shared(${sql.lit(LOCKS.catalog)}, 0)`);

/** Keeps the catalog as it is until commit. Locking an account does it, so that all it sees is clearly before a change or after. */
export async function holdCatalog(tx: TxContext): Promise<void> {
  await shareCatalogLock(tx.db, {});
}

/** For companies that were inserted by hand. It says whether there was any. */
export async function addMissingVersions(tx: TxContext, ids: readonly Uuid[]): Promise<boolean> {
  return (await insertMissingVersions(tx.db, { ids })).length > 0;
}

async function open(tx: TxContext, lock: Lock, ids: readonly Uuid[]): Promise<Account[]> {
  // Separate statements, because only one that starts after the lock sees the last holder's writes.
  const [, versions, rows, moment] = await Promise.all([
    lock !== peekAtVersions && holdCatalog(tx),
    lock(tx.db, { ids }),
    selectTerms(tx.db, { ids }),
    readMoment(tx),
  ]);
  const terms = groupBy(rows, (term) => term.companyId);
  return versions.map((row) => new Account(row, terms.get(row.companyId) ?? [], moment));
}

/** Locks and settles these companies. Unknown ids are left out. */
export async function openAccounts(tx: TxContext, ids: readonly Uuid[]): Promise<Account[]> {
  const accounts = await open(tx, lockVersions, ids);
  if (accounts.length === ids.length) return accounts;
  await addMissingVersions(tx, ids);
  return open(tx, lockVersions, ids);
}

/** Accounts to try a change on. They are not locked, so they must not be saved. */
export function peekAtAccounts(tx: TxContext, ids: readonly Uuid[]): Promise<Account[]> {
  return open(tx, peekAtVersions, ids);
}

/** Like `openAccounts`, but it also leaves out any company that it would have to wait for. */
export function openFreeAccounts(tx: TxContext, ids: readonly Uuid[]): Promise<Account[]> {
  return open(tx, lockFreeVersions, ids);
}

export async function openAccount(tx: TxContext, companyId: Uuid): Promise<Account> {
  const [account] = await openAccounts(tx, [companyId]);
  return found(account, 'company');
}

/** Version 1 of a company, whose records begin at the instant of its creation. */
export async function openNewAccount(tx: TxContext, companyId: Uuid, createdAt: Instant): Promise<Account> {
  await tx.db
    .insertInto('companyEntitlementVersions')
    .values({ companyId, updatedAt: createdAt, recordsSince: createdAt })
    .execute();
  return openAccount(tx, companyId);
}
