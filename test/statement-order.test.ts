import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { systemContext } from '../src/platform/context.ts';
import { prepare } from '../src/platform/database/prepare.ts';
import { transact } from '../src/platform/database/transaction.ts';
import { useCore } from './support/core.ts';

const core = useCore({ withWorker: false });

test('statements that start together run in the order written, whichever of them may travel with BEGIN', async () => {
  await core.sql('create table marks (mark int)');
  const count = prepare(() => sql`select count(*) from marks`, { writesNothing: true });
  const [before, , after, unprepared] = await transact(systemContext(core.app.services), ({ db }) =>
    Promise.all([
      count(db, {}),
      sql`insert into marks values (1)`.execute(db),
      count(db, {}),
      sql`select count(*) from marks`.execute(db),
    ]),
  );
  expect([before, after, unprepared.rows]).toEqual([[{ count: 0 }], [{ count: 1 }], [{ count: 1 }]]);
});

test('a list is sent the same way whatever its parameter is called', async () => {
  const echo = prepare((param) => sql`select ${param('ids')}::text[] as ids`);
  const ids = ['a,b', '"c"'];
  expect(await echo(core.app.services.database.queries, { ids })).toEqual([{ ids }]);
});
