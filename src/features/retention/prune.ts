import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { countRows, readClock } from '../../platform/database/expressions.ts';
import { transact } from '../../platform/database/transaction.ts';
import { allowAuditUpkeep, audit } from '../../platform/requests/audit.ts';
import { addDays, type Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import type { Records } from './records.ts';

const ROWS_PER_BATCH = 1000;
const COMPANIES_PER_BATCH = 500;
const ROWS_PER_STRETCH = 20_000;

type Sql = RawBuilder<unknown>;

export interface Pruned {
  name: string;
  before: Instant;
  count: number;
}

/** Deletes what is older than it is to be kept, in small transactions, and reports on each kind of record. */
export async function* prune(context: Context, kinds: Records[], isDryRun: boolean): AsyncGenerator<Pruned> {
  const { db } = context;
  const now = await readClock(db);
  for (const records of kinds) {
    if (records.days === undefined) continue;
    const pruned = { name: records.name, before: addDays(now, -records.days), count: 0 };
    const scopes = records.byTime ? stretches(db, records.table, records.byTime, pruned.before) : companyBatches(db);
    for await (const scope of scopes) {
      const old = sql`from ${sql.table(records.table)} record
        where ${scope} and ${records.isOld(pruned.before, now)} and not ${isOnHold(records, sql`companies`)}`;
      if (isDryRun) {
        pruned.count += await countRows(db, old);
      } else {
        const isReady = (await records.prepare?.(db, scope, pruned.before)) ?? sql`true`;
        await deleteAll(context, records, sql`${old} and ${isReady}`, pruned);
      }
    }
    yield pruned;
  }
}

function isOnHold({ owner: [own, company] }: Records, companies: Sql): Sql {
  return sql`exists (select from ${companies} held where legal_hold and held.${sql.ref(company)} = record.${sql.ref(own)})`;
}

// A table is walked along an index, so that no statement reads much of it, however little is to go.

async function* companyBatches(db: Db): AsyncGenerator<Sql> {
  for (let after = sql`true`; ; ) {
    const { rows } = await sql<{ id: Uuid }>`
      select id from companies where ${after} order by id limit ${COMPANIES_PER_BATCH}`.execute(db);
    if (rows.length === 0) return;
    yield sql`company_id = any(${rows.map(({ id }) => id)})`;
    after = sql`id > ${rows.at(-1)?.id}`;
  }
}

async function* stretches(db: Db, table: string, column: string, before: Instant): AsyncGenerator<Sql> {
  const time = sql.ref(column);
  for (let after: Instant | undefined = '-infinity'; after; ) {
    const rest: Sql = sql`${time} > ${after} and ${time} < ${before}`;
    const { rows } = await sql<{ last: Instant }>`
      select ${time} as last from ${sql.table(table)} where ${rest} order by 1 offset ${ROWS_PER_STRETCH} limit 1`.execute(
      db,
    );
    after = rows[0]?.last;
    yield after ? sql`${rest} and ${time} <= ${after}` : rest;
  }
}

async function deleteAll(context: Context, records: Records, old: Sql, pruned: Pruned): Promise<void> {
  const { name, before } = pruned;
  const [own, company] = records.owner.map(sql.ref);
  // The lock makes a hold that is being placed either wait for this batch or be seen by it.
  const batch = sql`
    with doomed as materialized (select ctid as place, ${own} ${old} limit ${ROWS_PER_BATCH}),
    owners as materialized (
      select ${company}, legal_hold from companies where ${company} = any(array(select ${own} from doomed)) order by id for share),
    deleted as (
      delete from ${sql.table(records.table)}
      where ctid = any(array(select place from doomed record where not ${isOnHold(records, sql`owners`)})) returning 1),
    marked as (
      insert into pruned_records select ${name}, ${before} where exists (select from deleted)
      on conflict (records) do update set pruned_before = greatest(pruned_records.pruned_before, excluded.pruned_before))
    select from deleted`;
  for (let count = 1; count > 0; pruned.count += count) {
    count = await transact(context, async (tx) => {
      await allowAuditUpkeep(tx);
      const { rows } = await batch.execute(tx.db);
      // With the first deletion, so that a run that is cut short has its entry too.
      const changes =
        rows.length > 0 && pruned.count === 0 ? [{ field: `${name}.prunedBefore`, before: null, after: before }] : [];
      audit(tx, { entityType: 'records', entityId: null, companyId: null, changes });
      return rows.length;
    });
  }
}
