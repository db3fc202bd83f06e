import pg from 'pg';
import { LIMITS } from '../limits.ts';
import { SERVICE_NAME } from '../runtime/logging.ts';
import { withinTimeout } from '../runtime/timeout.ts';
import { applying, FOR_UPKEEP } from './settings.ts';

const QUERY_TIMEOUT_MS = 10_000;
const GOODBYE_MS = 1000;

/** One way to reach the database. */
export interface Address {
  url: string;
  /** The operator has said that no pooler is in between. */
  isDirect?: boolean;
  /** What the URL asked for. Core sets it by a statement, since a pooler would not pass it on. */
  searchPath?: string;
}

export function clientConfig(url: string): pg.PoolConfig {
  return {
    connectionString: url,
    application_name: SERVICE_NAME,
    keepAlive: true,
    connectionTimeoutMillis: LIMITS.connectionTimeoutMs,
  };
}

/**
 * Whether every statement will reach the same server process. A pooler makes up the process id that it
 * announces, which gives it away. So do some hosts that are no pooler, and for those the operator's word counts.
 */
export async function isOwnSession(client: pg.ClientBase, { isDirect }: Address): Promise<boolean> {
  if (isDirect) return true;
  const { rows } = await client.query<{ pid: number }>('select pg_backend_pid() as pid');
  return 'processID' in client && client.processID === rows[0]?.pid;
}

/** Gives a session the settings for upkeep, unless a pooler would pass them on to others. Returns whether the session is our own. */
export async function configureForUpkeep(client: pg.ClientBase, address: Address): Promise<boolean> {
  const isOwn = await isOwnSession(client, address);
  if (isOwn) await client.query(applying(FOR_UPKEEP, 'session', address.searchPath));
  return isOwn;
}

/** Works on a connection outside the pools. Its statements must be short: one that gets no answer fails. */
export async function withClient<Result>(url: string, work: (client: pg.Client) => Promise<Result>): Promise<Result> {
  // Without a listener, a lost connection would end the process. The next statement reports it instead.
  const client = new pg.Client({ ...clientConfig(url), query_timeout: QUERY_TIMEOUT_MS }).on('error', () => {});
  try {
    await client.connect();
    return await work(client);
  } finally {
    await withinTimeout(GOODBYE_MS, () => client.end()).catch(() => client.connection.stream.destroy());
  }
}

export type SessionWork<Result> = (client: pg.Client, isOwnSession: boolean) => Promise<Result>;

/** Like `withClient`, with the settings for upkeep. */
export function withSession<Result>(address: Address, work: SessionWork<Result>): Promise<Result> {
  return withClient(address.url, async (client) => work(client, await configureForUpkeep(client, address)));
}
