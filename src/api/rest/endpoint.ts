import Router from 'find-my-way';
import type { Context } from '../../platform/context.ts';
import { notFound } from '../../platform/errors.ts';
import { runOnce } from '../../platform/idempotency.ts';
import { requirePermission } from '../../platform/roles.ts';
import { explain } from '../failures.ts';
import { readJsonBody } from '../http/body.ts';
import { type Exchange, JSON_TYPE, requireMethod, send, sendEmpty, successBody } from '../http/exchange.ts';
import { matchesEtag, textHeader } from '../http/headers.ts';
import { type Binding, bindingOf, type Sent, variablesOf } from './binding.ts';
import { openApiDocument } from './openapi.ts';
import { type Operation, prepareOperation } from './operation.ts';
import { pagingOf } from './paging.ts';
import { previewRoute, takeDryRun } from './preview.ts';
import type { Route } from './route.ts';
import { adminRoutes } from './routes/admin.ts';
import { internalRoutes } from './routes/internal.ts';

export interface Endpoint {
  route: Route;
  operation: Operation;
  binding: Binding;
  label: string;
  preview: Endpoint | undefined;
}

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
      return send(exchange, 200, JSON_TYPE, openApi);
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

function prepareEndpoint(route: Route): Endpoint {
  const operation = prepareOperation(route.operation);
  const preview = previewRoute(route);
  return {
    route,
    operation,
    binding: bindingOf(route, operation),
    label: `${route.method} ${route.path}`,
    preview: preview && prepareEndpoint(preview),
  };
}

async function answer(endpoint: Endpoint, params: Sent['params'], exchange: Exchange, context: Context): Promise<void> {
  exchange.route = endpoint.label;
  if (endpoint.operation.permission) requirePermission(context.caller, endpoint.operation.permission);
  const { isDryRun, query } = endpoint.preview
    ? takeDryRun(exchange.query)
    : { isDryRun: false, query: exchange.query };
  const { route, operation, binding } = (isDryRun && endpoint.preview) || endpoint;
  const body = route.method === 'GET' ? undefined : await readJsonBody(exchange.request);
  const variables = variablesOf(route, binding, { params, query, body });

  const idempotencyKey =
    route.method === 'POST' && !isDryRun && textHeader(exchange.request, 'idempotency-key', 'Idempotency-Key');
  if (idempotencyKey) {
    const { response, isReplay } = await runOnce(context, idempotencyKey, [endpoint.label, variables], async (tx) =>
      successBody(route.data(await operation.run(tx, variables), pagingOf(variables))),
    );
    if (isReplay) exchange.headers['idempotent-replayed'] = 'true';
    return send(exchange, route.status ?? 200, JSON_TYPE, response);
  }

  let result: unknown;
  try {
    result = await operation.run(context, variables);
  } catch (error) {
    throw explain(error, context.services.log, context.requestId, route.failure);
  }

  const version = route.etag?.(result);
  if (version) {
    const etag = `"${version}"`;
    exchange.headers.etag = etag;
    if (matchesEtag(exchange.request, etag)) return sendEmpty(exchange, 304);
  }
  send(exchange, route.status ?? 200, JSON_TYPE, successBody(route.data(result, pagingOf(variables))));
}
