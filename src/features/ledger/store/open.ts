import { type RawBuilder, sql } from 'kysely';
import type { Context, TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { NOW } from '../../../platform/database/expressions.ts';
import { LOCKS } from '../../../platform/database/locks.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { shows } from '../legacy/rows.ts';
import { takeUp } from '../legacy/take-up.ts';
import { Account } from '../model/account.ts';
import { type CompanyFacts, firstHead, type Moment, nowOf } from '../model/head.ts';
import { NO_HOLDINGS, shownTerms } from '../model/holdings.ts';
import type { ProductTerm } from '../model/term.ts';
import { type Loaded, load, loadLocked, type StoredCompany } from './load.ts';

// Locks are always taken in this order: the catalog, then version rows by company id, then the rest.

/** An account with what it was opened from, which saving compares it with. */
export interface Opened {
  account: Account;
  stored: StoredCompany;
  /** The terms that the specified rows already show. */
  shownInRows: readonly ProductTerm[];
}

/** `skip` leaves out a company that somebody else has locked. Accounts opened with `none` must not be saved. */
export type Locking = 'wait' | 'skip' | 'none';

const SHARE_CATALOG_LOCK = sql`select pg_advisory_xact_lock_shared(${sql.lit(LOCKS.catalog)}, 0)`;

/** The subquery runs before any row is read, so the catalog's lock comes first. It runs even if there are no ids. */
function locker(how: RawBuilder<unknown>): (db: Db, args: { ids: readonly Uuid[] }) => Promise<{ companyId: Uuid }[]> {
  return prepare(
    (param: ByIds) => sql<{ companyId: Uuid }>`
      select company_id from company_entitlement_versions
      where (${SHARE_CATALOG_LOCK}) is not null and company_id = ${param.anyOf('ids')}
      order by company_id for no key update ${how}`,
    { writesNothing: true },
  );
}

const LOCK_HEADS = { wait: locker(sql``), skip: locker(sql`skip locked`) };

const lockCatalogShared = prepare(() => SHARE_CATALOG_LOCK, { writesNothing: true });

/** Keeps the catalog as it is until commit, so that all the transaction sees is clearly before a catalog change or after it. */
export async function shareCatalogLock(tx: TxContext): Promise<void> {
  await lockCatalogShared(tx.db, {});
}

const insertMissingHeads = prepare(
  (param: ByIds) => sql`
    insert into company_entitlement_versions (company_id, updated_at)
    select id, ${NOW} from companies
    where id = ${param.anyOf('ids')} and not exists (select from company_entitlement_versions where company_id = id)
    order by id on conflict do nothing`,
);

/** Opens and settles these companies' accounts. Unknown ids are left out. */
export async function openAccounts(
  tx: TxContext,
  ids: readonly Uuid[],
  locking: Locking,
): Promise<{ moment: Moment; opened: Opened[] }> {
  let loaded = await lockAndLoad(tx, ids, locking);
  // A company that was inserted by hand has no version row yet.
  if (loaded.foundCount < new Set(ids).size) {
    await insertMissingHeads(tx.db, { ids });
    loaded = await lockAndLoad(tx, ids, locking);
  }
  const { moment, companies } = await withRowsIfNeeded(tx, loaded);
  return { moment, opened: companies.map((stored) => open(stored, moment)) };
}

async function lockAndLoad(
  tx: TxContext,
  ids: readonly Uuid[],
  locking: Locking,
): Promise<Loaded & { foundCount: number }> {
  // Separate statements, because only a statement that starts after the lock sees the last writer's commit.
  const [locked, { moment, companies }] = await Promise.all([
    locking !== 'none' && LOCK_HEADS[locking](tx.db, { ids }),
    locking === 'none' ? load(tx, ids) : loadLocked(tx, ids),
  ]);
  const lockedIds = locked && new Set(locked.map(({ companyId }) => companyId));
  const ours = lockedIds ? companies.filter(({ head }) => lockedIds.has(head.companyId)) : companies;
  // A version row that appeared between the lock and the load is as good as missing.
  return { moment, companies: ours, foundCount: locking === 'wait' ? ours.length : companies.length };
}

/** Few companies need their specified rows, so those are loaded only when one does. */
async function withRowsIfNeeded(context: Context, loaded: Loaded): Promise<Loaded> {
  if (!loaded.companies.some(({ needsTakeUp }) => needsTakeUp)) return loaded;
  const ids = loaded.companies.map(({ head }) => head.companyId);
  return load(context, ids, { withRows: true });
}

/** The accounts of those companies that pass the test, with no lock. They must not be saved. */
export async function peekAtAccounts(
  context: Context,
  ids: readonly Uuid[],
  isWanted: (stored: StoredCompany, moment: Moment) => boolean = () => true,
): Promise<Account[]> {
  const wanted = ({ moment, companies }: Loaded) => ({
    moment,
    companies: companies.filter((stored) => isWanted(stored, moment)),
  });
  const { moment, companies } = wanted(await withRowsIfNeeded(context, wanted(await load(context, ids))));
  return companies.map((stored) => open(stored, moment).account);
}

function open(stored: StoredCompany, moment: Moment): Opened {
  const { head, holdings, legacy } = stored;
  if (!legacy) return { account: new Account(stored, moment), stored, shownInRows: shownTerms(holdings) };
  const opening = takeUp(stored, legacy, nowOf(head, moment), moment.catalog);
  const shownInRows = shownTerms(opening.holdings).filter((term) => legacy.rows.some((row) => shows(row, term)));
  return { account: new Account(opening, moment), stored, shownInRows };
}

/** The account of a company that this transaction creates. */
export function openNewAccount(companyId: Uuid, facts: CompanyFacts, recordsSince: Instant, moment: Moment): Opened {
  // A new company starts from today's catalog, so it has no change in the backlog to follow.
  const head = { ...firstHead(companyId, recordsSince, facts), catalogSeq: moment.backlog.at(-1)?.seq ?? 0 };
  return open({ head, holdings: NO_HOLDINGS, isConverted: true, needsTakeUp: false, legacy: null }, moment);
}
