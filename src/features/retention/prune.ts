import { type RawBuilder, sql } from 'kysely';
import type { Context } from '../../platform/context.ts';
import type { Db } from '../../platform/database/database.ts';
import { countRows, readClock } from '../../platform/database/expressions.ts';
import { transact } from '../../platform/database/transaction.ts';
import { allowAuditUpkeep, audit } from '../../platform/requests/audit.ts';
import { addDays, type Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { isSupersededBy, type Records, SNAPSHOTS } from './records.ts';

const ROWS_PER_BATCH = 1000;
const COMPANIES_PER_BATCH = 500;

export interface Pruned {
  name: string;
  before: Instant;
  count: number;
}

/** Deletes what is older than it is to be kept, in small transactions, and reports on each kind of record. */
export async function* prune(context: Context, kinds: Records[], isDryRun: boolean): AsyncGenerator<Pruned> {
  const now = await readClock(context.db);
  for (const records of kinds) {
    if (records.days === undefined) continue;
    const before = addDays(now, -records.days);
    let count = 0;
    for await (const scope of records.isByCompany ? companyBatches(context.db) : [sql`true`]) {
      const old = sql`from ${sql.table(records.table)} record
        where ${scope} and ${records.isOld(before, now)} and not ${isOnHold(records, sql`companies`)}`;
      count += isDryRun ? await countRows(context.db, old) : await deleteAll(context, records, old, scope, before);
    }
    if (count > 0 && !isDryRun) await report(context, { name: records.name, before, count });
    yield { name: records.name, before, count };
  }
}

function isOnHold({ owner: [own, company] }: Records, companies: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`exists (select from ${companies} held where legal_hold and held.${sql.ref(company)} = record.${sql.ref(own)})`;
}

async function* companyBatches(db: Db): AsyncGenerator<RawBuilder<unknown>> {
  for (let after = sql`true`; ; ) {
    const { rows } = await sql<{ id: Uuid }>`
      select id from companies where ${after} order by id limit ${COMPANIES_PER_BATCH}`.execute(db);
    if (rows.length === 0) return;
    yield sql`company_id = any(${rows.map(({ id }) => id)})`;
    after = sql`id > ${rows.at(-1)?.id}`;
  }
}

async function deleteAll(
  context: Context,
  records: Records,
  old: RawBuilder<unknown>,
  scope: RawBuilder<unknown>,
  before: Instant,
): Promise<number> {
  const isSnapshots = records.name === SNAPSHOTS;
  if (isSnapshots) await moveStartOfRecords(context.db, scope, before);
  const startOfRecords = sql`(select records_since from company_entitlement_versions where company_id = record.company_id)`;
  const [own, company] = records.owner.map(sql.ref);
  // The lock makes a hold that is being placed either wait for this batch or be seen by it.
  const batch = sql`
    with doomed as materialized (
      select ctid as place, ${own} ${old} ${isSnapshots ? sql`and ${isSupersededBy(startOfRecords)}` : sql``} limit ${ROWS_PER_BATCH}),
    owners as materialized (
      select ${company}, legal_hold from companies where ${company} = any(array(select ${own} from doomed)) order by id for share),
    deleted as (
      delete from ${sql.table(records.table)}
      where ctid = any(array(select place from doomed record where not ${isOnHold(records, sql`owners`)})) returning 1),
    marked as (
      insert into pruned_records select ${records.name}, ${before} where exists (select from deleted)
      on conflict (records) do update set pruned_before = greatest(pruned_records.pruned_before, excluded.pruned_before))
    select from deleted`;
  for (let total = 0; ; ) {
    const { rows } = await transact(context, (tx) => allowAuditUpkeep(tx).then(() => batch.execute(tx.db)));
    if (rows.length === 0) return total;
    total += rows.length;
  }
}

/** First, so that a read of the past says that it is too early rather than finding a gap. A busy company waits for the next run. */
async function moveStartOfRecords(db: Db, scope: RawBuilder<unknown>, before: Instant): Promise<void> {
  await sql`
    update company_entitlement_versions versions set records_since = oldest_kept from (
      select company_id, oldest_kept from company_entitlement_versions own, lateral (
        select max(updated_at) as oldest_kept from entitlement_snapshots where company_id = own.company_id and updated_at <= ${before}
      ) kept
      where ${scope} and oldest_kept > records_since and company_id not in (select id from companies where legal_hold)
      for no key update of own skip locked
    ) chosen where chosen.company_id = versions.company_id`.execute(db);
}

function report(context: Context, { name, before, count }: Pruned): Promise<void> {
  const changes = [{ field: name, before: null, after: { deleted: count, before } }];
  return transact(context, async (tx) =>
    audit(tx, { entityType: 'records', entityId: null, companyId: null, changes }),
  );
}
