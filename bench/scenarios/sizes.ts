import { getNamedType, isLeafType, isNonNullType, isObjectType } from 'graphql';
import { schema } from '../../src/api/graphql/schema.ts';
import { runSql } from '../dataset.ts';
import { addBookings, LARGE, loadLargeDataset } from '../large-dataset.ts';
import { load, median, printFigures, printTarget, watchMemory } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { KEY, type Server, startCore } from '../servers.ts';

const HEAP_CAP = { NODE_OPTIONS: '--max-old-space-size=512' };
const REPEATS = 15;

interface Call {
  label: string;
  path: string;
  body?(round: number): object;
}

async function send(
  { url }: Server,
  { path, body }: Call,
  round = 0,
): Promise<{ status: number; text: string; ms: number }> {
  const headers = { 'x-internal-api-key': KEY, 'content-type': 'application/json', 'accept-encoding': 'identity' };
  const began = performance.now();
  const response = await fetch(
    url + path,
    body ? { method: 'POST', headers, body: JSON.stringify(body(round)) } : { headers },
  );
  const text = await response.text();
  return { status: response.status, text, ms: performance.now() - began };
}

function query(text: string, label = text): Call {
  return { label, path: '/graphql', body: () => ({ query: text.replace('ID', `"${LARGE}"`) }) };
}

/** Every GET route, every field of a company that takes no id, and the writes that depend on what a company has. */
async function everyCall(core: Server): Promise<Call[]> {
  const { paths }: { paths: Record<string, object> } = JSON.parse(
    (await send(core, { label: '', path: '/internal/openapi.json' })).text,
  );
  const tables = {
    moduleId: `modules where key = 'm1'`,
    packageId: `packages where key = 'p1'`,
    addonId: `addons where key = 'a1'`,
    resourceId: 'resources',
  };
  const owned = {
    grantId: 'company_grants',
    businessUnitId: 'business_units',
    addressId: 'company_addresses',
    socialLinkId: 'company_social_links',
    documentId: 'company_documents',
  };
  const ids = new Map([['companyId', LARGE]]);
  for (const [name, from] of Object.entries({ ...tables, ...owned })) {
    const where = name in owned ? `where company_id = '${LARGE}'` : '';
    const [row] = await runSql<{ id: string }>(core.dataset.url, `select id from ${from} ${where} limit 1`);
    ids.set(name, row?.id ?? LARGE);
  }
  const routes = Object.entries(paths)
    .filter(([, methods]) => 'get' in methods)
    .map(([label]) => ({
      label,
      path: `${label.replace(/\{(\w+)\}/g, (_, name) => ids.get(name) ?? '')}?to=2999-01-01&companyId=${LARGE}`,
    }));

  const company = schema.getType('Company');
  const fields = Object.values(isObjectType(company) ? company.getFields() : {})
    .filter(({ type, args }) => !isLeafType(getNamedType(type)) && !args.some((arg) => isNonNullType(arg.type)))
    .map(({ name, type }) => {
      const selection = String(type).endsWith('Connection!') ? 'nodes { __typename }' : '__typename';
      return query(`{ company(id: ID) { ${name} { ${selection} } } }`, `Company.${name}`);
    });

  const under = (route: string, body?: Call['body']) => ({
    label: `${body ? 'POST' : 'GET'} …/${route}`,
    path: `/internal/companies/${LARGE}/${route}`,
    body,
  });
  return [
    ...routes,
    ...fields,
    under('entitlements/explain?moduleKey=m1'),
    under('entitlements?at=2999-01-01'),
    under('addons', (round) => ({ addonKey: 'ai', status: 'active', quantity: round + 1 })),
    under('subscription/pause?dryRun=true', () => ({ addonKey: 'a1' })),
    under('grants', () => ({ reason: 'other', moduleKeys: ['ai'], endsAt: '2020-01-01' })),
    under('business-units', (round) => ({ name: 'New', code: `new ${round}`, isActive: false })),
    under('usage', () => ({ resourceKey: 'r1', quantity: 1 })),
  ];
}

async function measureEach(core: Server): Promise<Map<string, { ms: number; bytes: number }>> {
  const figures = new Map<string, { ms: number; bytes: number }>();
  for (const call of await everyCall(core)) {
    const answers = [];
    for (let round = 0; round < REPEATS; round++) answers.push(await send(core, call, round));
    const failed = answers.find(({ status, text }) => (status >= 300 && status !== 404) || text.includes('"errors"'));
    if (failed) throw new Error(`${call.label}: ${failed.text}`);
    figures.set(call.label, { ms: median(answers.map(({ ms }) => ms)), bytes: answers[0]?.text.length ?? 0 });
  }
  return figures;
}

const OVERSIZED = [
  query('{ modules { packages { modules { key name } } } }'),
  query('{ company(id: ID) { businessUnits { company { businessUnits { id name } } } } }'),
  query('{ companies(first: 21) { nodes { businessUnits { metadata } } } }'),
  query(
    '{ companies(first: 2) { nodes { businessUnits { metadata } } } }',
    'the largest that is allowed: 15 MB of metadata',
  ),
  query('{ modules { packages { id key name isActive } } }', 'a long one that is allowed: 45,000 packages of modules'),
];

/** Eight clients send a request over and over, while others read entitlements. */
async function besiege(core: Server, call: Call, seconds: number): Promise<number> {
  const statuses = new Map<string, number>();
  const until = performance.now() + seconds * 1000;
  const clients = Array.from({ length: 8 }, async () => {
    while (performance.now() < until) {
      const { status, text } = await send(core, call);
      const outcome = status === 503 ? 'told to try again' : text.startsWith('{"errors"') ? 'refused' : 'answered';
      statuses.set(outcome, (statuses.get(outcome) ?? 0) + 1);
    }
  });
  const reads = load(core, { path: '/internal/companies/{id}/entitlements', connections: 4 }, seconds);
  const [[figures], samples] = await watchMemory(core, Promise.all([reads, ...clients]));
  console.log(`  ${call.label}: ${[...statuses].map(([outcome, count]) => `${count} ${outcome}`).join(', ')}`);
  printFigures('reads meanwhile, 4', { ...figures, peakMb: Math.max(...samples) });
  return figures.p99Ms;
}

export const sizes: Scenario = async ({ serverUrl, pace, use }) => {
  const start = async (times: number) => {
    const core = await use(startCore(await loadLargeDataset(serverUrl, times), HEAP_CAP));
    await addBookings(core, times);
    return core;
  };
  const usual = await measureEach(await start(1));
  const core = await start(10);
  const growth = [...(await measureEach(core))]
    .map(([label, large]) => {
      const { ms, bytes } = usual.get(label) ?? large;
      return { label, ms: large.ms, slower: large.ms / ms, longer: large.bytes / bytes };
    })
    .sort((a, b) => b.slower / b.longer - a.slower / a.longer);

  console.log(
    `\n${growth.length} calls at ten times the usual size, with a 512 MB heap; those that most outgrow their answers`,
  );
  for (const { label, ms, slower, longer } of growth.slice(0, 12)) {
    console.log(
      `  ${label.padEnd(66)}${ms.toFixed(1).padStart(7)} ms, ${slower.toFixed(1)}× the time for ${longer.toFixed(1)}× the bytes`,
    );
  }
  printTarget('the most that any call slowed', Math.max(...growth.map(({ slower }) => slower)), { atMost: 12 });

  console.log('\nOversized requests from 8 clients, with the same heap');
  const waits = [];
  for (const call of OVERSIZED) waits.push(await besiege(core, call, pace.seconds));
  printTarget("the reads' worst p99, in ms", Math.max(...waits), { atMost: 250 });
};
