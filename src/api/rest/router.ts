import Router from 'find-my-way';
import type { Context } from '../../platform/context.ts';
import { notFound } from '../../platform/errors.ts';
import { runOnce } from '../../platform/requests/idempotency.ts';
import { requirePermission } from '../../platform/requests/roles.ts';
import { DAY_MS } from '../../platform/values/time.ts';
import { toUuid } from '../../platform/values/uuid.ts';
import { explain } from '../failures.ts';
import { readJsonBody } from '../http/body.ts';
import { textOf } from '../http/content.ts';
import {
  type Exchange,
  JSON_TYPE,
  requireMethod,
  send,
  sendCompact,
  sendEmpty,
  successBody,
} from '../http/exchange.ts';
import { matchesEtag, textHeader } from '../http/headers.ts';
import { serialise } from '../http/serialise.ts';
import { ignoredParameters, type Sent, variablesOf } from './binding.ts';
import { choose, type Endpoint, prepareEndpoint } from './endpoint.ts';
import { openApiDocument } from './openapi.ts';
import { pagingOf } from './paging.ts';
import { adminRoutes } from './routes/admin.ts';
import { internalRoutes } from './routes/internal.ts';

const OPENAPI_PATH = '/internal/openapi.json';

export function restEndpoint(): (exchange: Exchange, context: Context) => Promise<void> {
  const endpoints = [...internalRoutes, ...adminRoutes].map(prepareEndpoint);
  const router = Router({ ignoreTrailingSlash: true, maxParamLength: 16_384 });
  for (const endpoint of endpoints) {
    const { method, path } = endpoint.route;
    router.on(method === 'GET' ? ['GET', 'HEAD'] : method, path.replace(/\{(\w+)\}/g, ':$1'), () => {}, endpoint);
  }
  let openApi: string | undefined;

  async function answerUnrouted(exchange: Exchange): Promise<void> {
    if (exchange.path === OPENAPI_PATH) {
      requireMethod(exchange, ['GET']);
      openApi ??= JSON.stringify(openApiDocument(endpoints));
      return sendCompact(exchange, 200, JSON_TYPE, openApi);
    }
    const allowed = METHODS.filter((method) => router.find(method, exchange.path));
    if (allowed.length > 0) requireMethod(exchange, allowed);
    throw notFound('route');
  }

  return (exchange, context) => {
    const method = METHODS.find((candidate) => candidate === exchange.request.method);
    const match = method && router.find(method, exchange.path);
    return match ? answer(match.store, match.params, exchange, context) : answerUnrouted(exchange);
  };
}

const METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'] as const;

async function answer(endpoint: Endpoint, params: Sent['params'], exchange: Exchange, context: Context): Promise<void> {
  exchange.route = endpoint.label;
  const { chosen, query } = choose(endpoint, exchange.query);
  const { route, operation, binding } = chosen;
  if (operation.permission) requirePermission(context.caller, operation.permission);
  const body = route.method === 'GET' ? undefined : await readJsonBody(exchange.request, context.budget);
  const variables = variablesOf(route, binding, { params, query, body });
  const ignored = query && ignoredParameters(binding, query);
  if (ignored) exchange.headers['x-ignored-parameters'] = ignored;

  const idempotencyKey =
    route.method === 'POST' &&
    chosen === endpoint &&
    textHeader(exchange.request, 'idempotency-key', 'Idempotency-Key');
  if (idempotencyKey) {
    const retryable = {
      key: idempotencyKey,
      request: [endpoint.label, variables],
      companyId: toUuid(params.companyId ?? '') ?? null,
    };
    const { response, isReplay } = await runOnce(context, retryable, async (tx) =>
      textOf(
        successBody(await serialise(route.data(await operation.run(tx, variables), pagingOf(variables)), tx.budget)),
      ),
    );
    if (isReplay) exchange.headers['idempotent-replayed'] = 'true';
    return sendCompact(exchange, route.status ?? 200, JSON_TYPE, response);
  }

  let result: unknown;
  try {
    result = await operation.run(context, variables);
  } catch (error) {
    throw explain(error, context.services.log, context.requestId, route.failure);
  }

  const data = route.data(result, pagingOf(variables));
  const version = route.etag?.(result);
  if (!version)
    return sendCompact(exchange, route.status ?? 200, JSON_TYPE, successBody(await serialise(data, context.budget)));

  // The path that Auth waits on. Its answer is keys alone, and is never worth measuring or compressing.
  const etag = `"${version}"`;
  exchange.headers.etag = etag;
  const validity = route.validity?.(result);
  if (validity?.validUntil) exchange.headers['x-valid-until'] = validity.validUntil;
  // Always, so that a cache can tell an open end from a header that was lost on the way.
  if (validity) exchange.headers['x-valid-for-ms'] = validity.validForMs ?? DAY_MS;
  if (matchesEtag(exchange.request, etag)) return sendEmpty(exchange, 304);
  send(exchange, route.status ?? 200, JSON_TYPE, successBody(JSON.stringify(data)));
}
