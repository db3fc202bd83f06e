import type { Kysely } from 'kysely';
import type { Logger } from 'pino';
import type { Budget } from '../requests/budget.ts';
import type { Metrics } from '../runtime/metrics.ts';
import { exclusively } from './exclusive.ts';
import { type Health, measurePools, prober, watchForFreeze } from './health.ts';
import { Listener } from './listener.ts';
import { Pool } from './pool.ts';
import { readerOf } from './reader.ts';
import type { DB } from './tables.generated.ts';

export type Db = Kysely<DB>;

export interface DatabaseUrls {
  url: string;
  /** For whatever needs a session to itself. */
  directUrl: string;
}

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
  queries: Db;
  /** The same pool, for one request. */
  queriesWithin(budget: Budget): Db;
  writes: Pool;
  listener: Listener;
  /** Waits until no other process does work under this lock. */
  exclusively<Result>(lock: number, work: () => Promise<Result>, signal?: AbortSignal): Promise<Result>;
  probe(): Promise<Health>;
  close(): Promise<void>;
}

export function openDatabase(
  { url, directUrl }: DatabaseUrls,
  { poolSize, processes }: { poolSize: number; processes: number },
  log: Logger,
  metrics: Metrics,
): Database {
  // The processes of one `serve` divide each pool between them, down to the least that each needs.
  const shareOf = (size: number, least: number) =>
    new Pool(url, Math.max(Math.min(size, least), Math.floor(size / processes)));
  const pools = {
    entitlements: shareOf(2, 1),
    settling: shareOf(3, 1),
    metering: shareOf(4, 1),
    previews: shareOf(3, 1),
    queries: shareOf(poolSize, 2),
    writes: shareOf(poolSize, 2),
    backlog: new Pool(url, 2),
  };
  const entitlements = readerOf(pools.entitlements);
  const listener = new Listener(directUrl, entitlements);
  const probePool = new Pool(url, 1);
  const probe = prober(probePool);
  const stopWatching = watchForFreeze(Object.values(pools), probe, log);
  measurePools(metrics, pools);
  return {
    entitlements,
    settling: pools.settling,
    metering: pools.metering,
    backlog: pools.backlog,
    previews: pools.previews,
    queries: readerOf(pools.queries),
    queriesWithin: (budget) => readerOf(pools.queries, budget),
    writes: pools.writes,
    listener,
    exclusively: (lock, work, signal) => exclusively(directUrl, lock, work, signal),
    probe,
    async close() {
      listener.close();
      await Promise.all(Object.values(pools).map((pool) => pool.destroy()));
      await stopWatching();
      await probePool.destroy();
    },
  };
}
