import type { DatabaseConnection } from 'kysely';
import type { Connection } from './connection.ts';
import type { ConnectionSource } from './dialect.ts';
import type { Pool } from './pool.ts';

interface Lease {
  connection: Promise<Connection>;
  users: number;
}

/**
 * Lends one connection to all the reads that start in the same tick, which are those of one level
 * of a GraphQL query. They then cost one round trip, and a request holds few connections.
 */
export function sharingWithinTick(pool: Pool): ConnectionSource {
  const leases = new Map<DatabaseConnection, Lease>();
  let open: Lease | undefined;
  return {
    async acquireConnection() {
      if (!open) {
        process.nextTick(() => {
          open = undefined;
        });
      }
      open ??= { connection: pool.acquireConnection(), users: 0 };
      const lease = open;
      lease.users++;
      const connection = await lease.connection;
      leases.set(connection, lease);
      return connection;
    },
    async releaseConnection(connection) {
      const lease = leases.get(connection);
      if (!lease || --lease.users > 0) return;
      leases.delete(connection);
      await pool.releaseConnection(await lease.connection);
    },
    destroy: () => pool.destroy(),
  };
}
