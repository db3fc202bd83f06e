import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchFolder } from '../scripts/scratch-postgres.ts';
import { STORY_IDS } from '../seeds/demo-ids.ts';
import { freePort } from '../src/platform/embedded/free-port.ts';
import { openPage } from './support/browser.ts';
import { clientOf } from './support/client.ts';
import { bearer } from './support/tokens.ts';

const HTML_NAME = '<img src=x onerror="document.title=1"> & <b>Co</b>';

let url = '';
let core = {};

// One example for the file. Each test changes a company of its own.
beforeAll(async () => {
  const [port, folder] = [await freePort(), scratchFolder()];
  const example = spawn(process.execPath, ['--import=tsx', 'examples/admin/server.ts'], {
    env: { ...process.env, EXAMPLE_PORT: port, EXAMPLE_DATA_DIR: folder },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(example, 'exit');
  await once(example.stdout, 'data');
  url = `http://127.0.0.1:${port}`;
  const { coreUrl, token } = await (await fetch(`${url}/session`)).json();
  core = clientOf(coreUrl, bearer(token));
  return async () => {
    example.kill();
    await exited;
    // Under root the cluster may live elsewhere, behind a link.
    for (const path of [realpathSync(join(folder, 'postgres')), folder])
      rmSync(path, { recursive: true, force: true, maxRetries: 10 });
  };
}, 60_000);

async function openCompany(context, id) {
  const { page, requests } = await openPage(context);
  await page.goto(`${url}/#${id}`);
  await page.locator('main h2').waitFor();
  return { page, requests, dialog: page.getByRole('dialog') };
}

/** The demo's dates move with today, so they are left out. */
async function textsOf(locator) {
  const texts = await locator.allInnerTexts();
  return texts.map((text) => text.replace(/\s+/g, ' ').replace(/[A-Z][a-z]{2} \d\d?(, \d{4})?\b/g, 'DAY'));
}

async function bookingsOf(id) {
  return (await core.get(`/companies/${id}/schedule`)).bookings.map(({ operation, key }) => `${operation} ${key}`);
}

test('it loads a company in one request, and an upgrade shows what it would withdraw before it does', async (context) => {
  const id = STORY_IDS.downgrading;
  const { page, requests, dialog } = await openCompany(context, id);
  const part = (name, selector) => textsOf(page.getByRole('region', { name }).locator(selector));
  await page.locator('.companies a').first().waitFor();
  const queries = requests
    .filter((request) => request.method() === 'POST')
    .map((request) => request.postDataJSON().query.match(/query (\w+)/)[1]);
  expect(queries.sort()).toEqual(['Companies', 'Company']);
  expect(await part('Schedule', '.bar:visible')).toEqual(['Theatre × 12', 'Club × 6', 'AI trial', 'Touring']);
  expect(await part('Usage', '.spread')).toEqual([
    'Crew seats 11 of 12',
    'Stages 2 of 4',
    'Tickets issued 9,420 of 15,000',
  ]);
  expect(await part('Modules', 'li')).toEqual(
    expect.arrayContaining([
      'On Finance Theatre package · on until DAY',
      'Off Market Never bought · sold as Market add-on',
      'Off Touring Touring add-on starts on DAY',
    ]),
  );

  await page.getByRole('button', { name: 'Upgrade or change' }).click();
  await expect.poll(() => textsOf(dialog.locator('.effects li'))).toEqual(['Withdraws: Change to Club × 6 on DAY']);
  expect(await textsOf(dialog.locator('.after .bar'))).toEqual(['Arena × 12', 'Grace']);
  expect(await bookingsOf(id)).toEqual(['change club', 'start touring']);

  await dialog.getByLabel('Seats').fill('0');
  expect(await dialog.getByRole('button', { name: 'Confirm' }).isDisabled()).toBe(true);
  await dialog.getByLabel('Seats').fill('20');
  await dialog.getByLabel('Reason').fill('A longer season');
  await dialog.getByRole('button', { name: 'Confirm' }).click();
  await page.getByText('11 of 20').waitFor();
  expect((await part('Activity', 'li'))[0]).toMatch(/^Arena began “A longer season” .* demo-staff$/);
  expect(await bookingsOf(id)).toEqual(['start touring']);

  await page.getByRole('button', { name: 'Undo: Start Touring' }).click();
  await dialog.getByRole('button', { name: 'Confirm' }).click();
  await expect.poll(() => bookingsOf(id)).toEqual([]);
  expect(requests.some((request) => 'x-internal-api-key' in request.headers())).toBe(false);
});

test('search, cancel and undo need only the keyboard', async (context) => {
  const id = STORY_IDS.largest;
  const { page, dialog } = await openCompany(context, STORY_IDS.leaving);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const isPreviewed = () => dialog.getByRole('button', { name: 'Confirm', disabled: false }).waitFor();
  const isShown = () => page.locator('main h2:focus', { hasText: 'Clockwork Heron Arena' }).waitFor();

  await press('/');
  // At once, since a pause between keys would start a search of its own.
  await page.keyboard.insertText('heron');
  await page.getByText('1 company').waitFor();
  await press('ArrowDown', 'Enter');
  await isShown();

  await press('Tab', 'Tab', 'Tab', 'Enter');
  await isPreviewed();
  expect(await textsOf(dialog.locator('.effects li'))).toEqual(['Books: Cancel Arena on DAY']);
  await press('Escape');
  await dialog.waitFor({ state: 'detached' });
  expect(await bookingsOf(id)).toEqual([]);

  await press('Enter');
  await isPreviewed();
  await press('Tab', 'Tab', 'Enter');
  await isShown();
  expect(await bookingsOf(id)).toEqual(['cancel arena']);
  expect(await textsOf(page.locator('.companies .badge'))).toEqual(['Leaving']);

  await press('Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  await isPreviewed();
  expect(await textsOf(dialog.locator('.effects li'))).toEqual(['Withdraws: Cancel Arena on DAY']);
  await press('Enter');
  await page.getByText('Withdrew the cancellation of Arena').waitFor();
  expect(await bookingsOf(id)).toEqual([]);
});

test('a stale screen is refused, and then shows what is true', async (context) => {
  const id = STORY_IDS.outgrowing;
  const { page, dialog } = await openCompany(context, id);
  await page.getByRole('button', { name: 'Cancel' }).click();
  await dialog.locator('.effects li').waitFor();
  await core.post(`/companies/${id}/subscription/change`, { quantity: 9 });

  await dialog.getByRole('button', { name: 'Confirm' }).click();
  await page.getByText('This company has changed since you opened it').waitFor();
  await page.getByText('5 of 9').waitFor();
  expect(await dialog.count()).toBe(0);
  expect(await bookingsOf(id)).toEqual([]);
});

test('what users typed is shown as text and fits a phone, and a sale starts from nothing', async (context) => {
  const id = await core.company({ displayName: HTML_NAME, profile: { description: HTML_NAME } });
  const { page, dialog } = await openCompany(context, id);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.getByRole('searchbox').fill('onerror');
  await expect.poll(() => page.locator('.companies strong').first().textContent()).toBe(HTML_NAME);

  await page.getByRole('button', { name: 'Start a package' }).click();
  await dialog.getByRole('combobox').selectOption('club');
  await dialog.getByLabel('Reason').fill(HTML_NAME);
  await dialog.getByRole('button', { name: 'Confirm' }).click();
  await page.getByText(`“${HTML_NAME}”`).waitFor();
  expect((await core.entitlements(id)).enabledModules).toEqual(['basic', 'ticketing']);
  expect(await page.locator('main h2').textContent()).toBe(HTML_NAME);
  expect(await page.locator('img, b').count()).toBe(0);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
