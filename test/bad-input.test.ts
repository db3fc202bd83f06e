import fc from 'fast-check';
import {
  getNamedType,
  getNullableType,
  isEnumType,
  isLeafType,
  isListType,
  isNonNullType,
  isScalarType,
} from 'graphql';
import { beforeAll, expect, test } from 'vitest';
import { schema } from '../src/api/graphql/schema.ts';
import { useCoreWithStripe } from './support/billing.ts';
import { createRows, fillPath, ROW_NAMES, routesOf, rowNamesOf, validBody } from './support/routes.ts';
import { connect } from './support/sql.ts';

const core = useCoreWithStripe({ withClock: true });
const SEED = Number(process.env.FUZZ_SEED ?? 2026);
const RUNS = Number(process.env.FUZZ_RUNS ?? 15);

const ODD_TEXTS = [
  '',
  ' ',
  '\0',
  '\ud800',
  "'; drop table companies; --",
  '%',
  '\\',
  '__proto__',
  'constructor',
  'x'.repeat(3000),
  'ai',
  'basic',
];
const ODD_TIMES = ['0001-01-01', '9999-12-31T23:59:59.999999Z', '9999-12-31T23:59:59-23:00', '2031-01-01', 'infinity'];
const ODD_NUMBERS = [0, 1, -1, 2 ** 31 - 1, 2 ** 31, 2 ** 53 - 1, 2 ** 53, 1e308, 5e-324, 0.5];
const odd = fc.oneof(
  fc.constantFrom(null, true, [], {}, [null], [{}], ...ODD_TEXTS, ...ODD_TIMES, ...ODD_NUMBERS),
  fc.jsonValue({ maxDepth: 2 }),
);

let fingerprint: () => Promise<unknown>;
beforeAll(async () => {
  const tables = await core.sql(`select tablename from pg_tables where schemaname = 'public'`);
  // The difference of two ages is the transaction's id as a number, without the cost of going through text.
  const parts = tables.map(
    ({ tablename }) => `(select count(*) || '/' || coalesce(sum(age('3'::xid) - age(xmin)), 0) from ${tablename})`,
  );
  // Named, so that it is planned once: planning takes far longer than running it.
  const statement = { name: 'fingerprint', text: `select concat_ws(' ', ${parts.join()}) as fingerprint` };
  const client = await connect(core.databaseUrl);
  fingerprint = async () => (await client.query(statement)).rows;
  return () => client.end();
});

/** A check for calls that follow each other. Each may succeed or be refused, but a refusal is a clear one and writes nothing. */
function allOrNothing() {
  let before: unknown;
  return async (call) => {
    before ??= await fingerprint();
    const { status, error, errors, text } = await call();
    expect(status, text).toBeLessThan(500);
    expect(text).not.toMatch(/internal_error|violates|syntax error at|\.ts:\d|must be undefined/);
    if (error || errors) expect(await fingerprint()).toEqual(before);
    else before = undefined;
  };
}

function pathsOf(value, path = []) {
  const children = typeof value === 'object' && value !== null ? Object.entries(value) : [];
  return [path, ...children.flatMap(([key, child]) => pathsOf(child, [...path, key]))];
}

function withValue(root, [key, ...rest], value) {
  if (key === undefined) return value;
  return Object.assign(structuredClone(root), { [key]: withValue(root[key], rest, value) });
}

test('no route gives a 500 or a partial write', { timeout: 600_000 }, async () => {
  // So that no list is empty.
  await createRows(core);
  for (const route of routesOf(core.openApi)) {
    const schemaName = route.requestBody?.content['application/json'].schema.$ref?.split('/').at(-1);
    const fields = Object.keys(core.openApi.components.schemas[schemaName]?.properties ?? {}).map((name) => [name]);
    const parameters = route.parameters.filter((parameter) => parameter.in !== 'header').map(({ name }) => name);
    const spots = [...parameters, ...(route.method === 'GET' ? [] : [...pathsOf(validBody(route)), ...fields])];
    if (spots.length === 0) continue;

    const rows = await createRows(core, route, rowNamesOf(route));
    const expectAllOrNothing = allOrNothing();
    const property = fc.asyncProperty(fc.constantFrom(...spots), odd, (spot, value) => {
      const text =
        encodeURIComponent(String(JSON.stringify(value)).replace(/^"|"$/g, '').replace('\\u0000', '\0')) || 'x';
      const path = fillPath(route.path, (name) => (name === spot ? text : rows[name]));
      const query = typeof spot === 'string' && !route.path.includes(`{${spot}}`) ? `?${spot}=${text}` : '';
      const body = Array.isArray(spot)
        ? JSON.stringify(withValue(validBody(route) ?? {}, spot, value))
        : validBody(route);
      return expectAllOrNothing(() => core.fetchJson(route.method, path + query, body));
    });
    await fc.assert(property, { seed: SEED, numRuns: route.method === 'GET' ? 5 : RUNS, endOnFailure: true });
  }
});

/** Mostly of the right type, so that it gets past GraphQL's own checks. */
function arbitraryOf(type, ids) {
  const bare = getNullableType(type);
  const scalars = {
    UUID: ids,
    DateTime: ODD_TIMES,
    EffectiveTime: ['now', 'period_end', ...ODD_TIMES],
    Boolean: [true, false],
    JSONObject: [{}, { a: [1] }],
    String: ['ai', 'seats', 'basic', 'SG', 'USD', 'https://example.com', 'plain', ...ODD_TEXTS.slice(0, 6)],
  };
  if (isListType(bare)) return fc.array(arbitraryOf(bare.ofType, ids), { maxLength: 2 });
  if (isEnumType(bare)) return fc.constantFrom(...bare.getValues().map(({ name }) => name));
  if (isScalarType(bare))
    return fc.oneof({ weight: 12, arbitrary: fc.constantFrom(...(scalars[bare.name] ?? ODD_NUMBERS)) }, odd);
  return recordOf(Object.values(bare.getFields()), () => ids);
}

function recordOf(fields, idsFor) {
  const required = fields.filter(({ type }) => isNonNullType(type));
  return fc
    .subarray(fields, { maxLength: Math.min(3, fields.length) })
    .chain((some) =>
      fc.record(
        Object.fromEntries([...required, ...some].map(({ name, type }) => [name, arbitraryOf(type, idsFor(name))])),
      ),
    );
}

test('no mutation gives an internal error or a partial write', { timeout: 600_000 }, async () => {
  for (const { name, args, type } of Object.values(schema.getMutationType().getFields())) {
    const own = ROW_NAMES.filter((row) => name.toLowerCase().includes(row.slice(0, -2).toLowerCase()));
    const candidates = own.length ? own : ROW_NAMES;
    const rows = await createRows(core, undefined, [...candidates, ...args.map((arg) => arg.name)]);
    const idsFor = (argument) => (rows[argument] ? [rows[argument]] : candidates.map((row) => rows[row]));
    const query = `mutation (${args.map((arg) => `$${arg.name}: ${arg.type}`)}) {
      ${name}(${args.map((arg) => `${arg.name}: $${arg.name}`)}) ${isLeafType(getNamedType(type)) ? '' : '{ __typename }'} }`;
    const expectAllOrNothing = allOrNothing();
    const property = fc.asyncProperty(recordOf(args, idsFor), (variables) =>
      expectAllOrNothing(() => core.graphql(query, variables)),
    );
    await fc.assert(property, { seed: SEED, numRuns: RUNS, endOnFailure: true });
  }
});
