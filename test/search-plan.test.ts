import { expect, test } from 'vitest';
import { createDatabase } from './support/database.ts';
import { runSql } from './support/sql.ts';

test("a rare word that is in the planner's sample is still found through the search index", async () => {
  const url = await createDatabase();
  await runSql(
    url,
    `insert into companies (name, status, created_via, created_at)
       select left(md5(n::text), 10), 'active', 'migration', now() - n * interval '1 minute' from generate_series(1, 40000) n;
     analyze companies`,
  );
  const [{ word }] = await runSql(
    url,
    `select left((histogram_bounds::text::text[])[50], 10) as word from pg_stats where tablename = 'companies_by_search_text'`,
  );
  const plan = await runSql(
    url,
    `explain select id from companies where company_search_text(name, legal_name, slug, business_id, email) like '%${word}%'
     order by created_at desc, id desc limit 21`,
  );
  expect(JSON.stringify(plan)).toContain('companies_by_search_text');
});
