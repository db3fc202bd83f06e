import { beforeAll, expect, test } from 'vitest';
import { useCore } from '../support/core.ts';
import { connect } from '../support/sql.ts';
import { statementsOf } from '../support/statements.ts';

const COMPANIES = 1500;
const core = useCore({ withClock: true });

// Each company has nine ended terms and one in force. Half of all terms share their times, as after an import.
beforeAll(async () => {
  await core.sql(
    `insert into companies (name, status, created_via) select n, 'active', 'migration' from generate_series(1, ${COMPANIES}) n`,
  );
  await core.get('/terms');
  await core.sql(`
    insert into company_terms (company_id, id, kind, key, row_id, created_at, updated_at, state, status, in_force_since,
      expires_paused, ended_at, end_reason, is_archived, is_replaced_early, owner, starts_at, ends_at, paid_until, expires_at,
      is_trial, had_trial, quantity, price)
    select id, gen_random_uuid(), 'package', case when name::int % 50 = 0 then 'rare' else 'common' end, id, starts, starts,
      case when is_over then 'ended' else 'in_force' end, case when is_over then 'expired' else 'active' end,
      case when not is_over then starts end, false, case when is_over then ends end, case when is_over then 'expired' end,
      is_over, false, 'staff', starts, ends, ends, ends, false, false, 1,
      '{"priceMinor": 199, "currency": "USD", "billingInterval": "monthly"}'
    from companies, generate_series(1, 10) n, lateral (
      select n < 10 as is_over, make_date(2020 + n, 1, 1) + name::int % 2 * name::int * interval '1 minute' as starts) chosen,
      lateral (select starts + interval '1 year' as ends) worked_out;
    analyze`);
});

/** A page, and how many blocks PostgreSQL reads for it. */
async function measure(query) {
  let page = {};
  const sent = await statementsOf(core, async () => {
    page = await core.get(`/terms?limit=100&${query}`);
  });
  const statements = sent.filter(({ text }) => text.includes('company_terms'));
  expect(statements).toHaveLength(1);
  const client = await connect(core.databaseUrl);
  await client.query('set enable_seqscan = off');
  const { rows } = await client.query(
    `explain (analyze, buffers, format json) ${statements[0].text}`,
    statements[0].values,
  );
  await client.end();
  const [{ Plan: plan }] = rows[0]['QUERY PLAN'];
  return { page, blocks: plan['Shared Hit Blocks'] + plan['Shared Read Blocks'], plan: JSON.stringify(plan) };
}

test.each([
  ['', 10, 'company_terms_pkey'],
  ['key=rare', 0.2, 'company_terms_by_key'],
  ['paidUntilFrom=2028-01-01&paidUntilTo=2032-01-01', 4, 'company_terms_by_paid_end'],
  ['endedFrom=2027-01-01&endedTo=2031-01-01', 4, 'company_terms_ended'],
])('a walk through ?%s has each term once, and ends as cheaply as it begins', async (query, perCompany, index) => {
  const [ids, cursors] = [[], ['']];
  for (let hasMore = true; hasMore; ) {
    const page = await core.get(`/terms?limit=100&${query}&after=${cursors.at(-1)}`);
    ids.push(...page.items.map(({ id }) => id));
    hasMore = page.hasNextPage;
    if (hasMore) cursors.push(page.endCursor);
  }
  expect([ids.length, new Set(ids).size]).toEqual([COMPANIES * perCompany, COMPANIES * perCompany]);

  const [first, last] = [await measure(query), await measure(`${query}&after=${cursors.at(-1)}`)];
  expect(first.plan).toContain(index);
  expect(last.blocks).toBeLessThanOrEqual(2 * first.blocks);
});

test("a company's terms are found without reading other companies'", async () => {
  const [{ id }] = await core.sql('select id from companies order by id desc limit 1');
  const { page, blocks } = await measure(`companyId=${id}`);
  expect(page.items).toHaveLength(10);
  expect(blocks).toBeLessThan(50);
});
