import { AsyncLocalStorage } from 'node:async_hooks';
import { channel } from 'node:diagnostics_channel';
import pg from 'pg';
import { expect, vi } from 'vitest';
import { uniqueKey } from './client.ts';

const REQUESTS = channel('http.server.request.start');
/** A request that finds no idle connection opens one. */
const CONNECTING = /^set |pg_backend_pid|pg_is_in_recovery/;

/** The statements that the requests of `work` send to the database of `core`. Background jobs run when they like, and are left out. */
export async function statementsOf(core, work) {
  const { database } = new pg.Client(core.databaseUrl);
  const inRequest = new AsyncLocalStorage();
  const enterRequest = () => inRequest.enterWith(true);
  const sent = [];
  const { query } = pg.Client.prototype;
  const spy = vi.spyOn(pg.Client.prototype, 'query').mockImplementation(function (statement, ...rest) {
    if (inRequest.getStore() && this.database === database) sent.push(statement);
    return query.call(this, statement, ...rest);
  });
  REQUESTS.subscribe(enterRequest);
  try {
    await work();
    return sent.filter((statement) => !CONNECTING.test(statement.text ?? statement));
  } finally {
    REQUESTS.unsubscribe(enterRequest);
    inRequest.disable();
    spy.mockRestore();
  }
}

export async function countStatements(core, work) {
  return (await statementsOf(core, work)).length;
}

/**
 * The statements that `fields` take for one company and for ten, each set up by `prepare`. They are found
 * by name: on a stopped clock all companies are equally new, so the "newest" could be another test's.
 */
export async function countForOneAndTen(core, fields, prepare) {
  const displayName = uniqueKey('page');
  for (let count = 0; count < 10; count++) await prepare(await core.company({ displayName }));
  const countFor = (first) =>
    countStatements(core, async () => {
      const { companies } = await core.query(
        `{ companies(first: ${first}, search: "${displayName}") { nodes { ${fields} } } }`,
      );
      expect(companies.nodes).toHaveLength(first);
    });
  return [await countFor(1), await countFor(10)];
}
