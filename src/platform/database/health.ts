import { setTimeout as sleep } from 'node:timers/promises';
import { CompiledQuery } from 'kysely';
import { LIMITS } from '../limits.ts';
import type { Metrics, Monitors } from '../runtime/metrics.ts';
import { repeat, type Stop } from '../runtime/repeat.ts';
import type { Connection } from './connection.ts';
import type { Pool } from './pool.ts';

export type Health = 'up' | 'down' | 'silent';

const SUSPICIOUS_MS = 500;
const PROBE_TIMEOUT_MS = 2000;
const PROBE_STEP_MS = 500;
/** The server should have ended any statement by now, so its connection must be dead. */
const HOPELESS_MS = LIMITS.statementTimeoutMs + 5000;

/** It fails if Core's tables are not on the search path, and waits for no lock. */
const PROBE = CompiledQuery.raw(`select 'catalog_stamp'::regclass`);

/** Asks the server for a sign of life on a pool of its own. Callers share a probe that is under way. */
export function prober(pool: Pool): () => Promise<Health> {
  let underWay: Promise<Health> | undefined;

  async function ask(): Promise<void> {
    const connection = await pool.acquireConnection();
    await connection.executeQuery(PROBE).finally(() => pool.releaseConnection(connection));
  }

  async function probe(): Promise<Health> {
    const answer = ask().then(
      (): Health => 'up',
      (): Health => 'down',
    );
    const health = await orSilent(answer);
    if (health === 'silent') for (const connection of pool.checkedOut) abandon(connection);
    underWay = undefined;
    return health;
  }

  return () => {
    underWay ??= probe();
    return underWay;
  };
}

function abandon(connection: Connection): void {
  connection.abort(new Error('the database stopped answering'));
}

/** Waits in steps, so that a pause of this process costs one step, not the whole timeout. */
async function orSilent(answer: Promise<Health>): Promise<Health> {
  for (let waited = 0; waited < PROBE_TIMEOUT_MS; waited += PROBE_STEP_MS) {
    const health = await Promise.race([answer, sleep(PROBE_STEP_MS, undefined, { ref: false })]);
    if (health) return health;
  }
  return 'silent';
}

/**
 * Tells a frozen server from a slow statement, and fails the statements that wait on a frozen one.
 * A timeout short enough to do that alone would also fail honest waits for a lock.
 */
export function watchForFreeze(pools: Pool[], probe: () => Promise<Health>, monitors: Monitors): Stop {
  function busyFor(ms: number): Connection[] {
    const since = performance.now() - ms;
    return pools.flatMap((pool) => [...pool.checkedOut]).filter(({ busySince = Infinity }) => busySince < since);
  }

  return repeat(monitors, 'database watch', 250, async () => {
    const isFrozen = busyFor(SUSPICIOUS_MS).length > 0 && (await probe()) === 'silent';
    for (const connection of busyFor(isFrozen ? SUSPICIOUS_MS : HOPELESS_MS)) abandon(connection);
  });
}

export function measurePools(metrics: Metrics, pools: Record<string, Pool>): void {
  metrics.gauge(
    'db_pool_connections',
    'Connections in use or idle, and requests waiting for one.',
    ['pool', 'state'],
    (gauge) => {
      for (const [pool, { clients }] of Object.entries(pools)) {
        gauge.set({ pool, state: 'in_use' }, clients.totalCount - clients.idleCount);
        gauge.set({ pool, state: 'idle' }, clients.idleCount);
        gauge.set({ pool, state: 'waiting' }, clients.waitingCount);
      }
    },
  );
}
