import { execFile } from 'node:child_process';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { createConfig, lintFromString } from '@redocly/openapi-core';
import { expect, test } from 'vitest';
import { KEYS } from './support/client.ts';
import { useCore } from './support/core.ts';
import { tempFolder } from './support/process.ts';

const core = useCore();

test("the document passes Redocly's recommended rules", async () => {
  const config = await createConfig({ extends: ['recommended'] });
  const lint = (document) => lintFromString({ source: JSON.stringify(document), config });
  const problems = await lint(core.openApi);
  expect(problems.map(({ ruleId, location }) => `${ruleId} ${location[0].pointer}`)).toEqual([]);
  expect(await lint({ ...core.openApi, servers: [] })).toHaveLength(1);
});

test('a client that is generated from it compiles, and makes a call', async () => {
  const cwd = tempFolder();
  const run = (program, ...args) => promisify(execFile)(program, args, { cwd });
  symlinkSync(resolve('node_modules'), join(cwd, 'node_modules'));
  const files = {
    'package.json': '{"type": "module"}',
    'openapi.json': JSON.stringify(core.openApi),
    'main.ts': `
      import createClient from 'openapi-fetch';
      import type { paths } from './api.js';
      const api = createClient<paths>({ baseUrl: '${core.url}', headers: { 'X-Internal-API-Key': '${KEYS.admin}' } });
      const created = await api.POST('/internal/companies', { body: { displayName: 'Acme', status: 'active' } });
      const params = { path: { companyId: created.data?.data.company.id ?? '' } };
      const { data } = await api.GET('/internal/companies/{companyId}/entitlements', { params });
      // @ts-expect-error There is no such status.
      const { error } = await api.PATCH('/internal/companies/{companyId}', { params, body: { status: 'gone' } });
      console.log(JSON.stringify([data?.data.hasBasic, error?.error.details?.[0]?.path]));`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
  await run(resolve('client/node_modules/.bin/openapi-typescript'), 'openapi.json', '--output', 'api.ts');
  await run(resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', '--target', 'es2022', 'main.ts');
  expect((await run(process.execPath, 'main.js')).stdout).toBe('[false,"status"]\n');
});
