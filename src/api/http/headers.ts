import { isUtf8 } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { invalid } from '../../platform/errors.ts';
import { LIMITS } from '../../platform/limits.ts';

export function requestIdOf({ headers }: IncomingMessage): string {
  const sent = headers['x-request-id'];
  return typeof sent === 'string' && sent.length <= LIMITS.headerLength && /^[\x20-\x7e]+$/.test(sent)
    ? sent
    : randomUUID();
}

/** A header whose text we store. Node hands it over as Latin-1, whatever it was sent as. */
export function textHeader({ headers }: IncomingMessage, name: string, label: string): string | undefined {
  const value = headers[name];
  if (typeof value !== 'string' || value === '') return undefined;
  if (value.length > LIMITS.headerLength)
    throw invalid(`${label} is longer than the limit of ${LIMITS.headerLength} bytes`);
  const bytes = Buffer.from(value, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : value;
}

export function matchesEtag({ headers }: IncomingMessage, etag: string): boolean {
  const candidates = headers['if-none-match']?.split(',') ?? [];
  return candidates.some((candidate) => ['*', etag].includes(candidate.trim().replace(/^W\//, '')));
}

export function bearerOf({ headers }: IncomingMessage): string | undefined {
  return headers.authorization?.match(/^Bearer +(.+)$/i)?.[1];
}

export function wantsMail({ headers }: IncomingMessage): boolean {
  const sent = String(headers['x-notify'] || 'true').toLowerCase();
  if (sent !== 'true' && sent !== 'false') throw invalid('X-Notify must be true or false');
  return sent === 'true';
}
