import { expect, test, vi } from 'vitest';
import { EXAMPLES } from '../src/api/graphql/graphiql-examples.ts';
import { openPage } from './support/browser.ts';
import { serveProcess } from './support/process.ts';

test('the printed link opens GraphiQL offline, on tabs that run as they stand', {
  timeout: 120_000,
}, async (context) => {
  const { page, requests } = await openPage(context);
  const core = await serveProcess({});
  const [link, key] = await core.waitFor(/http\S+#key=(\w+)/);
  expect(await (await page.goto(link)).text()).not.toContain(key);

  const answers = {};
  for (const [index, { query }] of EXAMPLES.entries()) {
    const [, name] = query.match(/^(?:query|mutation) (\w+)/m);
    await page.locator('.graphiql-tab-button').nth(index).click();
    await page.locator('.graphiql-query-editor').getByText(name, { exact: true }).waitFor();
    // The editor learns the new tab's operation a moment after it shows it.
    const request = await vi.waitUntil(
      async () => {
        const sent = requests.find((candidate) => candidate.postData()?.includes(`"operationName":"${name}"`));
        if (!sent) await page.locator('.graphiql-execute-button').click();
        return sent;
      },
      { interval: 500, timeout: 20_000 },
    );
    const answer = await (await request.response()).json();
    expect(Object.keys(answer), name).toEqual(['data']);
    expect(Object.values(answer.data), name).not.toContain(null);
    answers[name] = answer.data;
  }
  expect(answers.Upgrade.previewChangeSubscription.withdrawn).toMatchObject([{ operation: 'CHANGE', key: 'club' }]);
  expect(answers.Cancel.previewCancelSubscription.bookings).toMatchObject([{ operation: 'CANCEL', key: 'arena' }]);
  expect(answers.Undo.previewWithdrawSubscription.withdrawn).toMatchObject([{ operation: 'CANCEL', key: 'club' }]);
  await page.locator('.result-window').getByText('crew_seats').first().waitFor();
  expect(page.url()).not.toContain(key);
  expect(
    requests.map((request) => request.url()).filter((url) => /^http/.test(url) && !url.startsWith(core.url)),
  ).toEqual([]);
});
