import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BUILT_CLI } from './support/bundle.ts';
import { KEYS, SETTINGS } from './support/client.ts';
import { createDatabase } from './support/database.ts';
import { runCli, serveProcess, tempFolder } from './support/process.ts';

async function expectRefusal(run, message) {
  expect(await run.exited).toBe(1);
  expect(run.stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(message)]);
}

test('--help and --version', async () => {
  const [help, version] = ['--help', '--version'].map((flag) => runCli([flag], {}, tempFolder(), BUILT_CLI));
  expect([await help.exited, await version.exited]).toEqual([0, 0]);
  expect(help.stdout).toMatch(/serve[\s\S]*migrate/);
  expect(version.stdout.trim()).toBe(JSON.parse(readFileSync('package.json', 'utf8')).version);
});

test('with no settings it serves the demo, keeps its data and key, and survives kill -9', async () => {
  const cwd = tempFolder();
  const first = await serveProcess({}, { cwd, cli: BUILT_CLI });
  const [, key, demoUrl] = await first.waitFor(/curl -H "X-Internal-API-Key: (\w+)" (\S+)/);
  const headers = { 'x-internal-api-key': key };
  expect((await (await fetch(demoUrl, { headers })).json()).data.enabledModules).toEqual([
    'finance',
    'market',
    'ticketing',
  ]);
  expect(statSync(join(cwd, '.data', 'api-key')).mode & 0o777).toBe(0o600);
  const id = await first.with(headers).company();
  await expectRefusal(runCli(['serve'], {}, cwd), /data folder .* is in use by process/);

  await first.kill('SIGKILL');
  const second = await serveProcess({}, { cwd });
  expect((await second.with(headers).entitlements(id)).entitlementVersion).toBe(1);
  expect((await second.with(headers).get('/companies')).total).toBe(31);
  expect(second.stdout).toContain('"service":"platform-core-backend"');
  expect(await second.kill('SIGTERM')).toBe(0);
});

test('--no-demo leaves an embedded database empty, and a configured key is never printed', async () => {
  const core = await serveProcess(SETTINGS, { args: ['--no-demo'] });
  await core.waitFor(/GraphiQL/);
  expect((await core.get('/companies')).total).toBe(0);
  expect(core.stdout).not.toContain(KEYS.admin);
});

test('a server database gets the demo only with --demo, and settings may come from a Windows .env', async () => {
  const DATABASE_URL = await createDatabase({ empty: true });
  expect(await runCli(['migrate'], { DATABASE_URL }).exited).toBe(0);
  const cwd = tempFolder();
  const file = `\ufeffDATABASE_URL = "${DATABASE_URL}"\r\n# Rotating\r\nCORE_CALLERS=a:admin:old-key-0123456789, a:admin:${KEYS.admin}\r\n`;
  writeFileSync(join(cwd, '.env'), file, 'utf16le');
  expect((await (await serveProcess({}, { cwd })).get('/companies')).total).toBe(0);
  expect((await (await serveProcess({}, { cwd, args: ['--demo'] })).get('/companies')).total).toBe(30);
});

test.each([
  [['serve'], { PORT: 'http' }, /PORT must be a whole number/],
  [['serve'], { LOG_LEVEL: 'loud' }, /LOG_LEVEL must be one of/],
  [['serve'], { CORE_INTERNAL_API_KEY: 'short' }, /CORE_INTERNAL_API_KEY must have 16/],
  [['serve'], { CORE_CALLERS: `a:root:${KEYS.auth}` }, /CORE_CALLERS entry 1 role must be one of/],
  [['serve'], { CORE_CALLERS: `a:auth:${KEYS.auth},b:admin:${KEYS.auth}` }, /its own key/],
  [['serve'], { NODE_ENV: 'production' }, /CORE_INTERNAL_API_KEY.* must be set/],
  [['serve'], { DATABASE_URL: 'mysql://127.0.0.1/core' }, /DATABASE_URL must be a URL like postgres/],
  [['migrate', '--demo'], {}, /no option --demo/],
  [['catalog', 'apply'], {}, /takes one FILE/],
  [['catalog', 'move-holders', 'pro'], {}, /takes one FROM and one TO/],
  [['start'], {}, /unknown command "start"/],
])('%j with %j is refused in one line', (args, env, message) => expectRefusal(runCli(args, env), message));

test('a port in use and a wrong DATABASE_URL are each refused in one line', async () => {
  const settings = { ...SETTINGS, DATABASE_URL: await createDatabase() };
  const { port } = new URL((await serveProcess(settings)).url);
  await expectRefusal(runCli(['serve'], { ...settings, PORT: port }), /port \d+ .* already in use/);
  await expectRefusal(
    runCli(['serve'], { ...settings, DATABASE_URL: `${settings.DATABASE_URL}_x` }),
    /DATABASE_URL.*does not exist/,
  );
});
