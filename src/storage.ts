import type { Logger } from 'pino';
import { type Addresses, addressesOf } from './platform/database/addresses.ts';
import { startEmbeddedPostgres } from './platform/embedded/postgres.ts';
import type { Config } from './platform/settings/config.ts';

/** What a serving process may open however small its share is. */
const CONNECTIONS_EACH = 14;

/** The PostgreSQL server that a command works on: the configured one, or our own. */
export interface Storage extends Addresses {
  /** Where the embedded database is. */
  directory?: string;
  close(): Promise<void>;
}

export async function openStorage(config: Config, log: Logger, processes: number): Promise<Storage> {
  const { DATABASE_URL, DATABASE_DIRECT_URL, CORE_DATA_DIR } = config;
  if (DATABASE_URL) return { ...(await addressesOf(DATABASE_URL, DATABASE_DIRECT_URL, log)), async close() {} };
  const embedded = await startEmbeddedPostgres(CORE_DATA_DIR, {
    max_connections: String(100 + CONNECTIONS_EACH * processes),
  });
  const address = { url: embedded.url };
  return { main: address, direct: address, directory: embedded.directory, close: embedded.stop };
}
