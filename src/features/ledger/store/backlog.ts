import { sql } from 'kysely';
import { type Context, perService, type TxContext } from '../../../platform/context.ts';
import type { Db } from '../../../platform/database/database.ts';
import { json, NOW } from '../../../platform/database/expressions.ts';
import { type ByIds, prepare } from '../../../platform/database/prepare.ts';
import { found } from '../../../platform/errors.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Uuid } from '../../../platform/values/uuid.ts';
import { type Contents, catalogOf, contentsOf, readCatalog } from '../../catalog/store.ts';
import type { CatalogChange } from '../model/catalog-change.ts';
import type { Moment } from '../model/head.ts';

/** A stored format. It has both catalogs, since a company settles under each until it has followed. */
type StoredChange = Omit<CatalogChange, 'seq' | 'at' | 'before' | 'after'> & Record<'before' | 'after', Contents>;

/** Of a version row: it has followed every change so far. */
export const HAS_FOLLOWED = sql`coalesce(catalog_seq, 0) >= (select coalesce(max(seq), 0) from catalog_backlog)`;

export interface MomentRow {
  now: Instant;
  stamp: Uuid;
  backlogIds: string | null;
}

export const MOMENT = sql<MomentRow>`
  select ${NOW} as now, stamp, (select string_agg(id::text, ',' order by seq) from catalog_backlog) as backlog_ids
  from catalog_stamp`;

const selectMoment = prepare(() => MOMENT);

const selectChanges = prepare(
  (param: ByIds) => sql<{ id: Uuid; seq: number; at: Instant; change: StoredChange }>`
    select id, seq, at, change from catalog_backlog where id = ${param.anyOf('ids')}`,
  { isShared: true },
);

/** A change never changes. They are kept by id, since a restored database hands out the same numbers again. */
const lastSeen = perService(() => ({ changes: new Map<Uuid, CatalogChange>() }));

export async function readMoment(context: Context): Promise<Moment> {
  const [row] = await selectMoment(context.db, {});
  return (await momentOf(context, found(row, 'catalog stamp'))) ?? readMoment(context);
}

/** Undefined if the catalog or the backlog has changed since the row was read, so that the caller must read again. */
export async function momentOf(context: Context, { now, stamp, backlogIds }: MomentRow): Promise<Moment | undefined> {
  const ids = backlogIds?.split(',') ?? [];
  const [catalog, backlog] = await Promise.all([readCatalog(context, stamp), readChanges(context, ids)]);
  return catalog.stamp === stamp && backlog.length === ids.length ? { now, catalog, backlog } : undefined;
}

async function readChanges({ db, services }: Context, ids: Uuid[]): Promise<CatalogChange[]> {
  const cache = lastSeen(services);
  const changes = new Map([...cache.changes].filter(([id]) => ids.includes(id)));
  const missing = ids.filter((id) => !changes.has(id));
  for (const { id, seq, at, change } of missing.length > 0 ? await selectChanges(db, { ids: missing }) : []) {
    changes.set(id, { ...change, seq, at, before: catalogOf(change.before), after: catalogOf(change.after) });
  }
  cache.changes = changes;
  return ids.flatMap((id) => changes.get(id) ?? []);
}

export async function addToBacklog(tx: TxContext, change: Omit<CatalogChange, 'seq'>): Promise<CatalogChange> {
  const { at, before, after, ...rest } = change;
  const stored: StoredChange = { ...rest, before: contentsOf(before), after: contentsOf(after) };
  const { seq } = await tx.db
    .insertInto('catalogBacklog')
    .values({ at, change: json(stored) })
    .returning('seq')
    .executeTakeFirstOrThrow();
  return { ...change, seq };
}

export async function removeFromBacklog(db: Db, { seq }: CatalogChange): Promise<void> {
  await db.deleteFrom('catalogBacklog').where('seq', '=', seq).execute();
}
