import { hash } from 'node:crypto';
import { unescape as decodePercents } from 'node:querystring';
import type { Context } from '../../platform/context.ts';
import { CoreError, isNotFound, notFound } from '../../platform/errors.ts';
import { isRecord } from '../../platform/values/objects.ts';
import { toUuid, type Uuid } from '../../platform/values/uuid.ts';
import { readJsonBody } from '../http/body.ts';
import { type Exchange, JSON_TYPE, requireMethod, sendCompact, sendEmpty } from '../http/exchange.ts';
import { matchesEtag } from '../http/headers.ts';
import { allFlags, flagOf, variantOf } from './flags.ts';

// OpenFeature's remote evaluation protocol, version 0.3.

export const OFREP_PREFIX = '/ofrep/';
const FLAGS_PATH = /^\/ofrep\/v1\/evaluate\/flags(?:\/([^/]+))?\/?$/;

/** A failure in the protocol's own words. Any other, such as an outage, is answered as in REST. */
class Refusal extends Error {
  readonly errorCode: 'PARSE_ERROR' | 'TARGETING_KEY_MISSING' | 'INVALID_CONTEXT' | 'FLAG_NOT_FOUND';

  constructor(errorCode: Refusal['errorCode'], details: string) {
    super(details);
    this.errorCode = errorCode;
  }
}

export async function ofrepEndpoint(exchange: Exchange, context: Context): Promise<void> {
  const match = FLAGS_PATH.exec(exchange.path);
  if (!match) throw notFound('route');
  const key = match[1] && decodePercents(match[1]);
  exchange.route = `POST /ofrep/v1/evaluate/flags${key ? '/{key}' : ''}`;
  requireMethod(exchange, ['POST']);
  try {
    const companyId = targetOf(await readJsonBody(exchange.request, context.budget));
    await (key ? answerOne(exchange, context, companyId, key) : answerAll(exchange, context, companyId));
  } catch (error) {
    const { errorCode, message: errorDetails } = refusalFor(error);
    const status = errorCode === 'FLAG_NOT_FOUND' ? 404 : 400;
    await sendCompact(exchange, status, JSON_TYPE, JSON.stringify({ key, errorCode, errorDetails }));
  }
}

function targetOf(body: unknown): Uuid {
  const sent = isRecord(body) ? (body.context ?? {}) : (body ?? {});
  if (!isRecord(sent)) throw new Refusal('INVALID_CONTEXT', 'the body must be an object with a context object');
  if (!sent.targetingKey)
    throw new Refusal('TARGETING_KEY_MISSING', 'targetingKey is required; send the id of a company');
  const companyId = typeof sent.targetingKey === 'string' && toUuid(sent.targetingKey);
  if (!companyId) throw new Refusal('INVALID_CONTEXT', 'targetingKey must be the id of a company, which is a UUID');
  return companyId;
}

function refusalFor(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (isNotFound(error)) return new Refusal('INVALID_CONTEXT', 'no company has the targetingKey as its id');
  if (error instanceof CoreError && error.code === 'validation_error') return new Refusal('PARSE_ERROR', error.message);
  throw error;
}

/** The protocol makes `variant` and `metadata` optional, but Python's provider needs `variant`, and its early versions both. */
function evaluation(key: string, value: boolean | number): object {
  return { key, reason: 'TARGETING_MATCH', value, variant: variantOf(value), metadata: {} };
}

async function answerOne(exchange: Exchange, context: Context, companyId: Uuid, key: string): Promise<void> {
  const value = await flagOf(context, companyId, key.toLowerCase());
  if (value === undefined)
    throw new Refusal('FLAG_NOT_FOUND', 'a flag is the key of a module, or limit. and that of a resource');
  await sendCompact(exchange, 200, JSON_TYPE, JSON.stringify(evaluation(key, value)));
}

async function answerAll(exchange: Exchange, context: Context, companyId: Uuid): Promise<void> {
  const flags = [...(await allFlags(context, companyId))].map(([key, value]) => evaluation(key, value));
  const body = JSON.stringify({ flags });
  // The version would not do: a new module, or a top-up that runs out, changes the flags without a bump.
  const etag = `"${hash('sha1', body, 'base64url')}"`;
  exchange.headers.etag = etag;
  if (matchesEtag(exchange.request, etag)) sendEmpty(exchange, 304);
  else await sendCompact(exchange, 200, JSON_TYPE, body);
}
