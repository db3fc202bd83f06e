import { OFREPProvider } from '@openfeature/ofrep-provider';
import { OpenFeature } from '@openfeature/server-sdk';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { KEYS, UNKNOWN_ID } from './support/client.ts';
import { useCore } from './support/core.ts';
import { countStatements } from './support/statements.ts';

const core = useCore();
const context = {};
const evaluate = (path, body = { context }, headers = {}) =>
  core.with({ 'x-api-key': KEYS.auth }).fetchJson('POST', `/ofrep/v1/evaluate/flags${path}`, body, headers);

beforeAll(async () => {
  for (const key of ['seats', 'calls', 'rooms']) await core.create('resource', { key, type: 'limit' });
  context.targetingKey = await core.company();
  const rules = [
    { resourceKey: 'seats', value: 5 },
    { resourceKey: 'calls', value: -1 },
  ];
  await core.post(`/companies/${context.targetingKey}/grants`, { reason: 'other', moduleKeys: ['ai'], rules });
});

test('the official provider reads modules and limits', async () => {
  const provider = new OFREPProvider({ baseUrl: core.url, headers: [['Authorization', `Bearer ${KEYS.auth}`]] });
  await OpenFeature.setProviderAndWait(provider);
  onTestFinished(() => OpenFeature.close());
  const flags = OpenFeature.getClient();
  expect(await flags.getBooleanValue('ai', false, context)).toBe(true);
  expect(await flags.getBooleanValue('finance', true, context)).toBe(false);
  const limits = ['seats', 'calls', 'rooms'].map((key) => flags.getNumberValue(`limit.${key}`, 99, context));
  expect(await Promise.all(limits)).toEqual([5, -1, 0]);

  const codeOf = async (key, sent) => (await flags.getBooleanDetails(key, false, sent)).errorCode;
  expect(await codeOf('nope', context)).toBe('FLAG_NOT_FOUND');
  expect(await codeOf('limit.nope', context)).toBe('FLAG_NOT_FOUND');
  expect(await codeOf('ai', {})).toBe('TARGETING_KEY_MISSING');
  for (const targetingKey of ['user-1', UNKNOWN_ID])
    expect(await codeOf('ai', { targetingKey })).toBe('INVALID_CONTEXT');
});

test('every answer has a variant and metadata, which the Python provider cannot do without', async () => {
  const { flags } = await evaluate('');
  for (const [key, value, variant] of [
    ['ai', true, 'on'],
    ['finance', false, 'off'],
    ['limit.seats', 5, '5'],
    ['limit.rooms', 0, '0'],
    ['limit.calls', -1, 'unlimited'],
  ]) {
    const expected = { key, value, variant, reason: 'TARGETING_MATCH', metadata: {} };
    expect(await evaluate(`/${key}`)).toMatchObject(expected);
    expect(flags).toContainEqual(expected);
  }
});

test('all flags come with an ETag that follows the catalog too', async () => {
  const { flags, headers } = await evaluate('');
  expect(flags.filter(({ value }) => value).map(({ key, value }) => [key, value])).toEqual([
    ['ai', true],
    ['limit.calls', -1],
    ['limit.seats', 5],
  ]);
  const again = () => evaluate('', undefined, { 'if-none-match': headers.get('etag') });
  expect((await again()).status).toBe(304);
  await core.create('module');
  expect((await again()).flags).toHaveLength(flags.length + 1);
});

test('it needs a key, which works in these ways nowhere else, and refuses a bad body', async () => {
  expect((await core.with({}).fetchJson('POST', '/ofrep/v1/evaluate/flags', { context })).status).toBe(401);
  for (const headers of [{ 'x-api-key': KEYS.auth }, { authorization: `Bearer ${KEYS.auth}` }])
    expect((await core.with(headers).send('GET', '/catalog/modules')).status).toBe(401);
  expect(await evaluate('/ai', '{')).toMatchObject({ status: 400, key: 'ai', errorCode: 'PARSE_ERROR' });
  expect(await evaluate('/%', { context: [] })).toMatchObject({ status: 400, errorCode: 'INVALID_CONTEXT' });
  expect(await countStatements(core, () => evaluate('/ai'))).toBe(1);
});
