import type { Kysely } from 'kysely';
import type { Monitors } from '../runtime/metrics.ts';
import type { Addresses } from './addresses.ts';
import { exclusively } from './exclusive.ts';
import { type Health, measurePools, prober, watchForFreeze } from './health.ts';
import { Listener } from './listener.ts';
import { Pool } from './pool.ts';
import { type Reading, readerOf } from './reader.ts';
import { type SessionWork, withSession } from './session.ts';
import type { DB } from './tables.generated.ts';

export type Db = Kysely<DB>;

/** Each kind of work has its own pool, so that none can starve another of connections. */
export interface Database {
  /** The entitlement lookups that Auth waits for. Nothing here takes a lock. */
  entitlements: Db;
  /** Applying the starts, ends and catalog changes that a company has waiting, for readers and for the sweep. */
  settling: Pool;
  /** Recording usage, which must go on while other writes wait for a lock. */
  metering: Pool;
  /** Following a large catalog change, which one process of all does at a time. */
  backlog: Pool;
  /** Trying a catalog change on every holder, which can take minutes. */
  previews: Pool;
  /** Taking jobs from the queue, and recording how they went. */
  queue: Db;
  queries: Db;
  /** The same pool, for one request. */
  queriesOf(request: Reading): Db;
  writes: Pool;
  listener: Listener;
  /** Works on a session of its own, at the direct address. */
  withSession<Result>(work: SessionWork<Result>): Promise<Result>;
  /** Waits until no other process does work under this lock. */
  exclusively<Result>(lock: number, work: () => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  probe(): Promise<Health>;
  close(): Promise<void>;
}

export function openDatabase(
  { main, direct }: Addresses,
  { poolSize, processes }: { poolSize: number; processes: number },
  monitors: Monitors,
): Database {
  // The processes of one `serve` divide each pool between them, down to the least that each needs.
  const shareOf = (size: number, least: number) =>
    new Pool(main, Math.max(Math.min(size, least), Math.floor(size / processes)));
  const pools = {
    entitlements: shareOf(2, 1),
    settling: shareOf(3, 1),
    // One connection may be waiting for a company that is locked.
    metering: shareOf(4, 2),
    previews: shareOf(3, 1),
    queries: shareOf(poolSize, 2),
    writes: shareOf(poolSize, 2),
    backlog: new Pool(main, 2),
    queue: new Pool(main, 2),
  };
  const entitlements = readerOf(pools.entitlements);
  const listener = new Listener(direct, entitlements);
  const probePool = new Pool(main, 1);
  const probe = prober(probePool);
  const stopWatching = watchForFreeze(Object.values(pools), probe, monitors);
  measurePools(monitors.metrics, pools);
  return {
    entitlements,
    settling: pools.settling,
    metering: pools.metering,
    backlog: pools.backlog,
    previews: pools.previews,
    queue: readerOf(pools.queue),
    queries: readerOf(pools.queries),
    queriesOf: (request) => readerOf(pools.queries, request),
    writes: pools.writes,
    listener,
    withSession: (work) => withSession(direct, work),
    exclusively: (lock, work, signal) => exclusively(direct, lock, work, signal),
    probe,
    async close() {
      listener.close();
      await Promise.all(Object.values(pools).map((pool) => pool.destroy()));
      await stopWatching();
      await probePool.destroy();
    },
  };
}
