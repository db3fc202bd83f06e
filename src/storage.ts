import type { Config } from './platform/config.ts';
import type { DatabaseUrls } from './platform/database/database.ts';
import { startEmbeddedPostgres } from './platform/embedded/postgres.ts';

/** The PostgreSQL server that a command works on: the configured one, or our own. */
export interface Storage extends DatabaseUrls {
  /** Where the embedded database is. */
  directory?: string;
  close(): Promise<void>;
}

export async function openStorage({
  DATABASE_URL: url,
  DATABASE_DIRECT_URL: directUrl,
  CORE_DATA_DIR,
}: Config): Promise<Storage> {
  if (url) return { url, directUrl: directUrl ?? url, async close() {} };
  const embedded = await startEmbeddedPostgres(CORE_DATA_DIR);
  return { url: embedded.url, directUrl: embedded.url, directory: embedded.directory, close: embedded.stop };
}
