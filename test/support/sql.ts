import pg from 'pg';

export function urlOf(serverUrl, database) {
  return Object.assign(new URL(serverUrl), { pathname: `/${database}` }).href;
}

export async function connect(url) {
  const client = new pg.Client(url).on('error', () => {});
  await client.connect();
  return client;
}

const pools = new Map();

/** Statements that follow each other share a connection, so use `connect` for anything that changes the session. */
export async function runSql(url, text, values = []) {
  if (!pools.has(url)) {
    const pool = new pg.Pool({ connectionString: url, idleTimeoutMillis: 1000, allowExitOnIdle: true });
    pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
    pools.set(url, pool);
  }
  return (await pools.get(url).query(text, values)).rows;
}

/** Every row of every table, as text. */
export async function dumpOf(url) {
  const tables = await runSql(
    url,
    `select format('%I.%I', schemaname, tablename) as name from pg_tables where schemaname !~ '^pg_|^information_' order by 1`,
  );
  const rows = await runSql(
    url,
    tables.map(({ name }) => `select '${name} ' || t::text as text from ${name} t`).join(' union all '),
  );
  return rows
    .map(({ text }) => text)
    .sort()
    .join('\n');
}

export async function closeConnections() {
  const open = [...pools.values()];
  pools.clear();
  await Promise.all(open.map((pool) => pool.end()));
}
