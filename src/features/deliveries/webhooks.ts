import { hash } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import { traceHeaders } from '../../platform/runtime/tracing.ts';
import { type Destination, PermanentFailure, RetryLater } from './destination.ts';

export function webhookDestination(url: string, secrets: string[]): Destination {
  const signers = secrets.map((secret) => new Webhook(secret));
  const { origin, pathname } = new URL(url);
  return {
    task: `webhook:${hash('sha256', url).slice(0, 16)}`,
    channel: 'webhook',
    label: origin + pathname,
    wants: ({ type }) => type !== 'terms.changed',
    async deliver(_, { eventId, event }, signal) {
      const body = JSON.stringify(event);
      const sentAt = new Date();
      const headers = {
        'content-type': 'application/json',
        'webhook-id': eventId,
        'webhook-timestamp': String(Math.floor(sentAt.getTime() / 1000)),
        'webhook-signature': signers.map((signer) => signer.sign(eventId, sentAt, body)).join(' '),
        ...traceHeaders(),
      };
      const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
      await response.body?.cancel();
      if (!response.ok) throw failureOf(response);
    },
  };
}

function failureOf({ status, headers }: Response): Error {
  const problem = `the endpoint answered ${status}`;
  if (status === 410) return new PermanentFailure(`${problem}, so it wants no more; take it out of CORE_WEBHOOK_URLS`);
  const retryAfter = headers.get('retry-after') ?? '';
  const seconds = /^\d+$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
  return seconds > 0 ? new RetryLater(problem, seconds) : new Error(problem);
}

/** Standard Webhooks asks for 24 to 64 bytes. */
export function isShortSecret(secret: string): boolean {
  return Buffer.from(secret.replace('whsec_', ''), 'base64').length < 24;
}
