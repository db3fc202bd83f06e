import { Cache, type Reading } from './cache.ts';
import { mayWrite, type TypedDocument, textOf } from './documents.ts';
import { CoreError } from './error.ts';
import { followChanges } from './stream.ts';
import { type Call, type Connection, Transport } from './transport.ts';
import type * as Api from './types.ts';

const CACHED_COMPANIES = 10_000;

export interface ClientOptions extends Connection {
  /** Answers checks from memory, while a stream from Core keeps that fresh. */
  cache?: boolean | { maxCompanies: number };
}

export interface OperationOptions {
  /** To make a retry of your own safe too. The default is a new one for each call. */
  idempotencyKey?: string;
  /** The person behind the write, for the history and the audit log. */
  actor?: string;
  dryRun?: boolean;
  /** False sends the customer no mail. */
  notify?: boolean;
}

type Operation<Name extends keyof Api.OperationInputs> = (
  companyId: string,
  input?: Api.OperationInputs[Name],
  options?: OperationOptions,
) => Promise<Api.ScheduleChange>;

type Operations = { [Name in keyof Api.OperationInputs]: Operation<Name> };

/** Every method throws a `CoreError` when Core refuses or cannot answer. None guesses. */
export interface Client extends Operations {
  entitlements(companyId: string): Promise<Api.Entitlements>;
  hasModule(companyId: string, moduleKey: string): Promise<boolean>;
  /** Up to 100 companies, always from Core. */
  entitlementsBatch(companyIds: string[]): Promise<Api.EntitlementsBatch>;
  allowances(companyId: string): Promise<Api.Allowance[]>;
  /** The key in the result is what `refundUsage` takes. */
  recordUsage(companyId: string, input: Api.UsageInput): Promise<Api.UsageResult & { idempotencyKey: string }>;
  refundUsage(companyId: string, idempotencyKey: string): Promise<Api.UsageRefund>;
  schedule(companyId: string): Promise<Api.Schedule>;
  /** A mutation is never retried, since GraphQL has no idempotency key. */
  graphql<Result = Record<string, unknown>, Variables = Record<string, unknown>>(
    document: TypedDocument<Result, Variables>,
    variables?: NoInfer<Variables>,
  ): Promise<Result>;
  /** Stops the stream and whatever is under way, so that the process can end. */
  close(): void;
}

export function createClient({ cache: caching, ...connection }: ClientOptions): Client {
  const transport = new Transport(connection);
  const cache = new Cache(caching === true ? CACHED_COMPANIES : caching ? caching.maxCompanies : 0);
  if (caching) followChanges(transport, cache);
  const dataOf = async <Data>(call: Call) => (await transport.send<Data>(call)).data;

  async function askFor(companyId: string): Promise<Reading> {
    const { data, headers } = await transport.send<Api.Entitlements>({ path: pathOf(companyId, 'entitlements') });
    const isOpenEnded = !headers.has('x-valid-until');
    return {
      entitlements: data,
      validForMs: isOpenEnded ? Number.POSITIVE_INFINITY : Number(headers.get('x-valid-for-ms')) || 0,
    };
  }

  function lookUp(companyId: string): Api.Entitlements | Promise<Api.Entitlements> {
    const id = keyOf(companyId);
    return cache.get(id) ?? cache.read(id, () => askFor(id));
  }

  async function keyed<Data>(idempotencyKey: string, call: Call): Promise<Data> {
    return dataOf<Data>(call).catch((error: unknown) => {
      throw error instanceof CoreError ? Object.assign(error, { idempotencyKey }) : error;
    });
  }

  function operation<Name extends keyof Api.OperationInputs>(name: Name): Operation<Name> {
    return async (companyId, input, { idempotencyKey = newKey(), actor, dryRun, notify = true } = {}) => {
      const path = pathOf(companyId, `subscription/${name}${dryRun ? '?dryRun=true' : ''}`);
      const headers = {
        'idempotency-key': idempotencyKey,
        ...(actor && { 'x-actor-id': asBytes(actor) }),
        ...(!notify && { 'x-notify': 'false' }),
      };
      // Even a write that failed may have committed.
      return keyed<Api.ScheduleChange>(idempotencyKey, { path, headers, body: input ?? {} }).finally(() =>
        cache.forget(keyOf(companyId)),
      );
    };
  }

  return {
    entitlements: async (companyId) => lookUp(companyId),
    hasModule: async (companyId, moduleKey) =>
      (await lookUp(companyId)).enabledModules.includes(moduleKey.toLowerCase()),
    async entitlementsBatch(companyIds) {
      if (companyIds.length === 0) return { items: [], unknownCompanyIds: [] };
      const query = new URLSearchParams(companyIds.map((id) => ['companyId', id]));
      // What is cached must not be older than what this returns.
      return dataOf<Api.EntitlementsBatch>({ path: `/internal/entitlements?${query}` }).finally(() => {
        for (const id of companyIds) cache.forget(keyOf(id));
      });
    },
    allowances: async (companyId) =>
      (await dataOf<{ allowances: Api.Allowance[] }>({ path: pathOf(companyId, 'allowances') })).allowances,
    async recordUsage(companyId, input) {
      const idempotencyKey = input.idempotencyKey?.trim() || newKey();
      const call = { path: pathOf(companyId, 'usage'), body: { ...input, idempotencyKey } };
      return { ...(await keyed<Api.UsageResult>(idempotencyKey, call)), idempotencyKey };
    },
    refundUsage: async (companyId, idempotencyKey) =>
      dataOf({ path: pathOf(companyId, 'usage/refunds'), body: { idempotencyKey } }),
    schedule: async (companyId) => dataOf({ path: pathOf(companyId, 'schedule') }),
    start: operation('start'),
    change: operation('change'),
    renew: operation('renew'),
    cancel: operation('cancel'),
    pause: operation('pause'),
    resume: operation('resume'),
    withdraw: operation('withdraw'),
    async graphql<Result, Variables>(document: TypedDocument<Result, Variables>, variables?: Variables) {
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

/** Checked here, since a URL would resolve an id such as `..` to another route. */
function pathOf(companyId: string, rest: string): string {
  const id = keyOf(companyId);
  if (!/^[0-9a-f-]{36}$/.test(id)) throw new CoreError('validation_error', 'invalid companyId');
  return `/internal/companies/${id}/${rest}`;
}

/** `randomUUID` is missing on pages that are not served securely. */
function newKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** A header holds bytes, and Core reads them as UTF-8. */
function asBytes(text: string): string {
  return String.fromCharCode(...new TextEncoder().encode(text));
}
