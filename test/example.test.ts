import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../src/platform/embedded/postgres.ts';
import { openPage } from './support/browser.ts';
import { clientOf } from './support/client.ts';
import { tempFolder } from './support/process.ts';
import { bearer } from './support/tokens.ts';

const HTML_NAME = '<img src=x onerror="document.title=1"> & <b>Co</b>';

async function startExample() {
  const port = await freePort();
  const env = { ...process.env, EXAMPLE_PORT: port, EXAMPLE_DATA_DIR: tempFolder() };
  const example = spawn(process.execPath, ['--import=tsx', 'examples/admin/server.ts'], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(example, 'exit');
  onTestFinished(() => example.kill() && exited);
  await once(example.stdout, 'data');
  return `http://127.0.0.1:${port}`;
}

test('the example lists in one request, shows names as text, searches, and switches an add-on', async (context) => {
  const { page, requests } = await openPage(context);
  const url = await startExample();
  const { coreUrl, token } = await (await fetch(`${url}/session`)).json();
  const core = clientOf(coreUrl, bearer(token));
  const id = await core.company({ displayName: HTML_NAME });

  await page.goto(url);
  await expect.poll(() => page.locator('.companies li').count()).toBe(6);
  expect(requests.filter((request) => request.method() === 'POST')).toHaveLength(1);
  expect(await page.locator('li', { hasText: 'Demo Trial' }).locator('.module').allTextContents()).toEqual([
    'AI',
    'Core App',
  ]);

  await page.getByRole('searchbox').fill('<b>Co');
  await expect.poll(() => page.locator('.companies strong').allTextContents()).toEqual([HTML_NAME]);
  await page.locator('.companies button').click();
  expect(await page.locator('aside h2').textContent()).toBe(HTML_NAME);
  expect(await page.locator('img, b').count()).toBe(0);

  for (const [entry, modules] of [
    ['addon activated: finance', ['finance']],
    ['addon deactivated: finance', []],
  ]) {
    await page.getByRole('switch', { name: 'Finance' }).click();
    await page.getByText(entry).waitFor();
    expect((await core.entitlements(id)).enabledModules).toEqual(modules);
    expect(await page.locator('.companies .module').count()).toBe(modules.length);
  }
  expect(requests.some((request) => 'x-internal-api-key' in request.headers())).toBe(false);
});
