import { CoreError } from './error.ts';
import type { WebhookEvent } from './webhook-events.ts';

const TOLERANCE_SECONDS = 300;

/** The `Headers` of any library or realm, which `instanceof` would not know. */
interface HeadersLike {
  get(name: string): unknown;
}

type SentHeaders = HeadersLike | Record<string, string | string[] | undefined>;

/** Gives the event if Core signed this very body within five minutes, with one of the secrets. It throws if not. */
export async function verifyWebhook(
  rawBody: string | ArrayBufferView | ArrayBuffer,
  headers: SentHeaders,
  secrets: string | string[] | undefined,
): Promise<WebhookEvent> {
  if (typeof rawBody !== 'string' && !isBytes(rawBody)) {
    throw new TypeError('give the body as it came, as text or bytes, before anything parses it');
  }
  const body = typeof rawBody === 'string' ? rawBody : new TextDecoder().decode(rawBody);
  const [id, timestamp, signatures] = ['id', 'timestamp', 'signature'].map((name) =>
    headerOf(headers, `webhook-${name}`),
  );
  if (!(Math.abs(Date.now() / 1000 - Number(timestamp)) <= TOLERANCE_SECONDS)) {
    throw refusal(`webhook-timestamp is not within ${TOLERANCE_SECONDS} seconds of now`);
  }
  const signed = new TextEncoder().encode(`${id}.${timestamp}.${body}`);
  for (const secret of [secrets ?? ''].flat().flatMap((list) => list.split(','))) {
    const bytes = fromBase64(secret.trim().replace(/^whsec_/, ''));
    if (!bytes?.length) throw new TypeError('a webhook secret must be whsec_ and base64');
    const key = await crypto.subtle.importKey('raw', bytes, { name: 'HMAC', hash: 'SHA-256' }, false, ['verify']);
    for (const [, text = ''] of signatures?.matchAll(/(?:^| )v1,(\S+)/g) ?? []) {
      const signature = fromBase64(text);
      if (signature && (await crypto.subtle.verify('HMAC', key, signature, signed))) return JSON.parse(body);
    }
  }
  throw refusal('webhook-signature does not match the body');
}

/** `instanceof` would refuse a buffer from another realm, such as a test runner's sandbox. */
function isBytes(body: unknown): boolean {
  return ArrayBuffer.isView(body) || Object.prototype.toString.call(body) === '[object ArrayBuffer]';
}

function isHeadersLike(headers: SentHeaders): headers is HeadersLike {
  return typeof headers.get === 'function';
}

function headerOf(headers: SentHeaders, name: string): string {
  const value = isHeadersLike(headers)
    ? headers.get(name)
    : Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  if (!value) throw refusal(`${name} is missing`);
  return String(value);
}

function fromBase64(text: string): Uint8Array<ArrayBuffer> | undefined {
  try {
    return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  } catch {
    return undefined;
  }
}

function refusal(message: string): CoreError {
  return new CoreError('invalid_signature', message);
}
