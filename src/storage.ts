import type { Logger } from 'pino';
import type { DatabaseUrls } from './platform/database/database.ts';
import { negotiateTls } from './platform/database/tls.ts';
import { startEmbeddedPostgres } from './platform/embedded/postgres.ts';
import type { Config } from './platform/settings/config.ts';

/** What a serving process may open however small its share is. */
const CONNECTIONS_EACH = 14;

/** The PostgreSQL server that a command works on: the configured one, or our own. */
export interface Storage extends DatabaseUrls {
  /** Where the embedded database is. */
  directory?: string;
  close(): Promise<void>;
}

export async function openStorage(config: Config, log: Logger, processes: number): Promise<Storage> {
  const { DATABASE_URL, DATABASE_DIRECT_URL, CORE_DATA_DIR } = config;
  if (DATABASE_URL) {
    const url = await negotiateTls(DATABASE_URL, 'DATABASE_URL', log);
    const directUrl = DATABASE_DIRECT_URL ? await negotiateTls(DATABASE_DIRECT_URL, 'DATABASE_DIRECT_URL', log) : url;
    return { url, directUrl, async close() {} };
  }
  const embedded = await startEmbeddedPostgres(CORE_DATA_DIR, {
    max_connections: String(100 + CONNECTIONS_EACH * processes),
  });
  return { url: embedded.url, directUrl: embedded.url, directory: embedded.directory, close: embedded.stop };
}
