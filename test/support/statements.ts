import pg from 'pg';
import { expect, vi } from 'vitest';
import { uniqueKey } from './client.ts';

/** Setting up a connection, the probe that Core sends when a statement is slow, and background upkeep. */
const HOUSEKEEPING =
  /^set |pg_backend_pid|pg_is_in_recovery|^select$|_private_(jobs|tasks)|billing_reconciliations|seen_version limit/;

/** The statements that reach the database of `core` while `work` runs, apart from housekeeping. */
export async function statementsOf(core, work) {
  const { database } = new pg.Client(core.databaseUrl);
  const spy = vi.spyOn(pg.Client.prototype, 'query');
  try {
    await work();
    const sent = spy.mock.calls.filter((_, index) => spy.mock.contexts[index].database === database);
    return sent.map(([query]) => query).filter((query) => !HOUSEKEEPING.test(query.text ?? query));
  } finally {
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
