import { randomUUID } from 'node:crypto';
import type pg from 'pg';
import type { Logger } from 'pino';
import { rootCause, StartupError } from '../errors.ts';
import { type Address, isOwnSession, withClient } from './session.ts';
import { negotiateTls } from './tls.ts';

// What start-up finds out about the configured URLs.

export interface Addresses {
  /** For requests. */
  main: Address;
  /** For whatever needs a session to itself. */
  direct: Address;
}

const SEARCH_PATH_OPTION = /(?:^|\s)(?:-c\s*|--)search_path=((?:\\.|\S)+)/;

export async function addressesOf(url: string, directUrl: string | undefined, log: Logger): Promise<Addresses> {
  if (!directUrl) {
    const main = await addressOf(url, 'DATABASE_URL', log);
    return { main, direct: main };
  }
  const direct = await trusted(await addressOf(directUrl, 'DATABASE_DIRECT_URL', log), log);
  return { main: url === directUrl ? direct : await addressOf(url, 'DATABASE_URL', log), direct };
}

async function addressOf(given: string, setting: string, log: Logger): Promise<Address> {
  const { url: bare, searchPath } = splitSearchPath(given);
  const url = await negotiateTls(bare, setting, log);
  const isElsewhere =
    searchPath &&
    (await hasGrownElsewhere(url, searchPath).catch((error: unknown) => {
      if (isRefusedOption(error)) return false;
      // To go on without knowing could make a second, empty set of tables.
      throw new StartupError(`cannot connect to the database (check ${setting}): ${rootCause(error)}`);
    }));
  if (!isElsewhere) return { url, searchPath };
  log.warn(
    `the pooler at ${setting} drops the search_path of the URL, so Core's tables were made in another schema, ` +
      'and Core goes on using them there; remove the option from the URL',
  );
  return { url };
}

/** PgBouncer refuses or drops `options=-c search_path=…`, so it is taken out of the URL. */
function splitSearchPath(url: string): Address {
  const [address, ...query] = url.split('?');
  const pairs = query.join('?').split('&');
  const options = new URLSearchParams(query.join('?')).get('options') ?? '';
  const searchPath = options.match(SEARCH_PATH_OPTION)?.[1]?.replace(/\\(.)/g, '$1');
  if (!searchPath) return { url };
  const others = options.replace(SEARCH_PATH_OPTION, '').trim();
  const kept = pairs.filter((pair) => !pair.startsWith('options='));
  if (others) kept.push(`options=${encodeURIComponent(others)}`);
  return { url: kept.length > 0 ? `${address}?${kept.join('&')}` : `${address}`, searchPath };
}

function isRefusedOption(error: unknown): boolean {
  return /unsupported startup parameter/.test(rootCause(error));
}

/** Whether an earlier release ran behind a pooler that dropped the search path. Obeying it now would hide the data. */
async function hasGrownElsewhere(url: string, searchPath: string): Promise<boolean> {
  if ((await sightOf({ url, searchPath })).home) return false;
  // A server that obeys the option finds no tables by this path, so another Core's are not taken for ours.
  const probe = new URLSearchParams({ options: '-c search_path=pg_catalog' });
  return Boolean((await sightOf({ url: `${url}${url.includes('?') ? '&' : '?'}${probe}` })).home);
}

/** What a connection sees. */
interface Sight {
  /** The schema in which it finds Core's tables, if it finds them. */
  home: string | null;
  /** The schemas that it searches. */
  path: string[];
}

function sightOf({ url, searchPath }: Address): Promise<Sight> {
  return withClient(url, async (client) => {
    await client.query('begin');
    if (searchPath) await client.query(`select set_config('search_path', $1, true)`, [searchPath]);
    const { rows } = await client.query<Sight>(`
      select current_schemas(false)::text[] as path, (
        select nspname from pg_class join pg_namespace on pg_namespace.oid = relnamespace
        where pg_class.oid = to_regclass('compatible_migrations')) as home`);
    await client.query('rollback');
    return rows[0] ?? { home: null, path: [] };
  });
}

/** A URL that is called direct is taken to be, unless its connections are seen to share a session. */
async function trusted(address: Address, log: Logger): Promise<Address> {
  const isPooler = await withClient(address.url, async (client) => {
    return !(await isOwnSession(client, address)) && (await sharesSession(client, address.url));
  }).catch(() => false);
  if (isPooler) log.warn('DATABASE_DIRECT_URL leads to a pooler; point it at the server itself');
  return { ...address, isDirect: !isPooler };
}

/** A pooler lends the session that it has just got back to its next client, who then sees what was set in it. */
function sharesSession(first: pg.Client, url: string): Promise<boolean> {
  return withClient(url, async (second) => {
    const mark = randomUUID();
    for (let attempt = 0; attempt < 5; attempt++) {
      await first.query(`select set_config('platform_core.session_mark', $1, false)`, [mark]);
      const seen = await second.query(`select where current_setting('platform_core.session_mark', true) = $1`, [mark]);
      if (seen.rowCount) return true;
    }
    return false;
  });
}

/** Refuses two URLs if requests would not reach the tables that are migrated, or are about to be. */
export async function checkSameTables({ main, direct }: Addresses): Promise<void> {
  if (main === direct) return;
  const [migrating, serving] = await Promise.allSettled([sightOf(direct), sightOf(main)]);
  if (serving.status === 'rejected' && isRefusedOption(serving.reason)) {
    throw new StartupError(`the pooler refuses DATABASE_URL: ${rootCause(serving.reason)}; remove that from the URL`);
  }
  // Whoever connects next reports a server that cannot be reached.
  if (migrating.status === 'rejected' || serving.status === 'rejected') return;
  const [migrated, served] = [migrating.value, serving.value];
  const schemaOf = ({ home, path }: Sight) => home ?? path[0];
  const schema = schemaOf(migrated);
  if (!schema || (served.home === migrated.home && served.path.includes(schema))) return;

  const wanted = served.home ?? migrated.home ?? main.searchPath ?? schema;
  const describe = (sight: Sight) =>
    `${sight.home ? "Core's tables" : 'no tables of Core'} in the schema ${schemaOf(sight) ?? '(none)'}`;
  throw new StartupError(
    `DATABASE_URL finds ${describe(served)}, and DATABASE_DIRECT_URL ${describe(migrated)}; give both the same ` +
      `database and search path, such as ?options=-c%20search_path%3D${encodeURIComponent(wanted)}`,
  );
}
