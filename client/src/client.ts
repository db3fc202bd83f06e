import { Cache, type Reading } from './cache.ts';
import { mayWrite, type TypedDocument, textOf } from './documents.ts';
import { CoreError } from './error.ts';
import type { Client, ClientOptions, Operation, OperationOptions, WriteOptions } from './interface.ts';
import { followChanges } from './stream.ts';
import { type Call, Transport } from './transport.ts';
import type * as Api from './types.ts';

const CACHED_COMPANIES = 10_000;
const BATCH = 100;

export function createClient({ cache: caching, onStreamError, ...connection }: ClientOptions): Client {
  const transport = new Transport(connection);
  const cache = new Cache(caching === true ? CACHED_COMPANIES : caching ? caching.maxCompanies : 0);
  if (caching) followChanges(transport, cache, onStreamError);
  const dataOf = async <Data>(call: Call) => (await transport.send<Data>(call)).data;

  async function askFor(companyId: string): Promise<Reading> {
    const { data, headers } = await transport.send<Api.Entitlements>({ path: pathOf(companyId, 'entitlements') });
    return { entitlements: data, validForMs: Number(headers.get('x-valid-for-ms')) || 0 };
  }

  function lookUp(companyId: string): Api.Entitlements | Promise<Api.Entitlements> {
    const id = keyOf(companyId);
    return cache.get(id) ?? cache.read(id, () => askFor(id));
  }

  /** No later check may give an older version than this answer has. */
  function noted<Data extends { companyId: string; entitlementVersion: number | null }>(data: Data): Data {
    cache.saw(data.companyId, data.entitlementVersion ?? 0);
    return data;
  }

  async function keyed<Data>(idempotencyKey: string, call: Call): Promise<Data> {
    return dataOf<Data>(call).catch((error: unknown) => {
      throw error instanceof CoreError ? Object.assign(error, { idempotencyKey }) : error;
    });
  }

  /** A write that may change what one company owns. */
  async function write<Data>(
    companyId: string,
    rest: string,
    { body, headers }: Omit<Call, 'path'>,
    options: WriteOptions = {},
  ): Promise<Data> {
    const idempotencyKey = keyFor(options);
    const call = {
      path: pathOf(companyId, rest),
      headers: { ...keyHeader(idempotencyKey), ...actorHeader(options), ...headers },
      body: body ?? {},
    };
    // Even a write that failed may have committed.
    return keyed<Data>(idempotencyKey, call).finally(() => cache.forget(keyOf(companyId)));
  }

  function operation<Name extends keyof Api.OperationInputs>(name: Name): Operation<Name> {
    return async (companyId, body, { dryRun, notify = true, ...options } = {}) => {
      const rest = `subscription/${name}${dryRun ? '?dryRun=true' : ''}`;
      const headers = notify ? undefined : { 'x-notify': 'false' };
      return noted(await write<Api.ScheduleChange>(companyId, rest, { body, headers }, options));
    };
  }

  return {
    entitlements: async (companyId) => lookUp(companyId),
    hasModule: async (companyId, moduleKey) =>
      (await lookUp(companyId)).enabledModules.includes(moduleKey.toLowerCase()),
    async entitlementsBatch(companyIds) {
      if (companyIds.length === 0) return { items: [], unknownCompanyIds: [] };
      if (companyIds.length > BATCH)
        throw new CoreError('validation_error', `companyIds has more than the limit of ${BATCH} items`);
      const query = new URLSearchParams(companyIds.map((id) => ['companyId', id]));
      const batch = await dataOf<Api.EntitlementsBatch>({ path: `/internal/entitlements?${query}` });
      batch.items.forEach(noted);
      return batch;
    },
    allowances: async (companyId) =>
      (await dataOf<{ allowances: Api.Allowance[] }>({ path: pathOf(companyId, 'allowances') })).allowances,
    async recordUsage(companyId, input, options = {}) {
      const idempotencyKey = keyFor({ idempotencyKey: input.idempotencyKey || options.idempotencyKey });
      const call = {
        path: pathOf(companyId, 'usage'),
        headers: actorHeader(options),
        body: { ...input, idempotencyKey },
      };
      return { ...(await keyed<Api.UsageResult>(idempotencyKey, call)), idempotencyKey };
    },
    refundUsage: async (companyId, idempotencyKey) =>
      dataOf({ path: pathOf(companyId, 'usage/refunds'), body: { idempotencyKey } }),
    schedule: async (companyId) => noted(await dataOf<Api.Schedule>({ path: pathOf(companyId, 'schedule') })),
    start: operation('start'),
    change: operation('change'),
    renew: operation('renew'),
    cancel: operation('cancel'),
    pause: operation('pause'),
    resume: operation('resume'),
    withdraw: operation('withdraw'),
    blocks: async (companyId) => (await dataOf<{ items: Api.Block[] }>({ path: pathOf(companyId, 'blocks') })).items,
    createBlock: (companyId, body, options) => write(companyId, 'blocks', { body }, options),
    liftBlock: async (companyId, blockId, body, options) =>
      write(companyId, `blocks/${idInPath(blockId, 'blockId')}/lift`, { body }, options),
    terms: async (query = {}) => dataOf({ path: `/internal/terms?${termsQuery(query)}` }),
    async moveHolders(packageId, body, { dryRun, ...options } = {}) {
      // A repeat only moves the holders that are left. With a key, Core would keep all their locks until the call ends.
      const key = options.idempotencyKey?.trim();
      const call = {
        path: `/internal/catalog/packages/${idInPath(packageId, 'packageId')}/move-holders${dryRun ? '?dryRun=true' : ''}`,
        headers: { ...(key && keyHeader(key)), ...actorHeader(options) },
        body: body ?? {},
      };
      const sending = key ? keyed<Api.HoldersMoved>(key, call) : dataOf<Api.HoldersMoved>(call);
      return sending.finally(() => dryRun || cache.forgetAll());
    },
    async graphql<Result, Variables>(document: TypedDocument<Result, Variables>, ...[variables]: [Variables?]) {
      const query = textOf(document);
      const isUnsafeToRepeat = mayWrite(query);
      // A mutation may have changed any company.
      return dataOf<Result>({ path: '/graphql', body: { query, variables }, isUnsafeToRepeat }).finally(
        () => isUnsafeToRepeat && cache.forgetAll(),
      );
    },
    close() {
      transport.close();
      cache.distrust();
    },
  };
}

/** As the stream spells it. */
function keyOf(companyId: string): string {
  return String(companyId).trim().toLowerCase();
}

function pathOf(companyId: string, rest: string): string {
  return `/internal/companies/${idInPath(companyId, 'companyId')}/${rest}`;
}

/** Checked here, since a URL would resolve an id such as `..` to another route. */
function idInPath(sent: string, name: string): string {
  const id = keyOf(sent);
  if (!/^[0-9a-f-]{36}$/.test(id)) throw new CoreError('validation_error', `invalid ${name}`);
  return id;
}

/** A URL cannot hold an empty list, and leaving that filter out would list every company's terms. */
function termsQuery(query: object): URLSearchParams {
  const pairs = Object.entries(query).flatMap(([name, value]) => {
    const values = [value ?? []].flat();
    if (value && values.length === 0) throw new CoreError('validation_error', `${name} must not be empty`);
    return values.map((item) => [name, String(item)]);
  });
  return new URLSearchParams(pairs);
}

/** Core takes a blank key for none. `randomUUID` is missing on pages that are not served securely. */
function keyFor({ idempotencyKey }: { idempotencyKey?: string | null }): string {
  if (idempotencyKey?.trim()) return idempotencyKey.trim();
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function keyHeader(idempotencyKey: string): Record<string, string> {
  return { 'idempotency-key': asHeaderValue(idempotencyKey) };
}

/** It takes what is left of a write's options, since a misspelt `dryRun` must not be carried out. */
function actorHeader({ actor, idempotencyKey, ...unknown }: OperationOptions): Record<string, string> {
  const [stray] = Object.keys(unknown);
  if (stray) throw new TypeError(`this call has no option ${stray}`);
  return actor ? { 'x-actor-id': asHeaderValue(actor) } : {};
}

/** A header holds bytes, and Core reads them as UTF-8. Cloudflare's runtime alone does that encoding itself. */
function asHeaderValue(text: string): string {
  if (globalThis.navigator?.userAgent === 'Cloudflare-Workers') return text;
  return String.fromCharCode(...new TextEncoder().encode(text));
}
