import pg from 'pg';
import { vi } from 'vitest';

/** How many statements reach PostgreSQL while `work` runs, apart from those that set up a connection. */
export async function countStatements(work) {
  const spy = vi.spyOn(pg.Client.prototype, 'query');
  try {
    await work();
    return spy.mock.calls.filter(([query]) => !/^set |pg_backend_pid/.test(query.text ?? query)).length;
  } finally {
    spy.mockRestore();
  }
}
