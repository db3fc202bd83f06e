import { createYoga, type Plugin } from 'graphql-yoga';
import type { Context, Services } from '../../platform/context.ts';
import { CoreError, invalid } from '../../platform/errors.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { readJsonBody } from '../http/body.ts';
import { type Exchange, requireMethod } from '../http/exchange.ts';
import { useAnswers } from './answers.ts';
import { useDocuments } from './documents.ts';
import { useErrorCodes } from './error-codes.ts';
import { useOwnExecution } from './execution.ts';
import { useOperationReport } from './operation-report.ts';
import { usePersistedQueries } from './persisted-queries.ts';
import { schema } from './schema.ts';

/** What we hand to Yoga with each request. */
export interface Call {
  core: Context;
  exchange: Exchange;
  body: Record<string, unknown> | undefined;
}

/** Only a GET is left for Yoga to parse. */
const useParsedBody: Plugin<object, Call> = {
  onRequestParse({ serverContext: { body }, setRequestParser }) {
    if (body) setRequestParser(() => body);
  },
};

export function graphqlEndpoint(services: Services): (exchange: Exchange, context: Context) => Promise<void> {
  const yoga = createYoga<Call>({
    schema,
    plugins: [
      useParsedBody,
      usePersistedQueries(),
      useDocuments(),
      useOwnExecution(),
      useOperationReport(),
      useAnswers(),
      useErrorCodes(services),
    ],
    // We do each of these ourselves, the same way for both APIs.
    parserAndValidationCache: false,
    cors: false,
    logging: false,
    maskedErrors: false,
    maxRequestBodySize: false,
    graphiql: false,
    landingPage: false,
    multipart: false,
  });

  return async (exchange, core) => {
    const { request, response, headers } = exchange;
    requireMethod(exchange, ['GET', 'POST']);
    const body = request.method === 'POST' ? await readParams(exchange, core) : undefined;
    for (const [name, value] of Object.entries(headers)) response.setHeader(name, String(value));
    await yoga.handle(request, response, { core, exchange, body });
  };
}

async function readParams({ request }: Exchange, { budget }: Context): Promise<Record<string, unknown>> {
  // Any page can make a browser post a form, but not JSON.
  if (!/^application\/(graphql\+)?json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new CoreError('unsupported_media_type', 'post GraphQL with Content-Type: application/json');
  }
  const body = await readJsonBody(request, budget);
  if (!isRecord(body)) throw invalid('the body must be one JSON object with a query; batches are not accepted');
  return body;
}
