import { hash } from 'node:crypto';
import { Webhook } from 'standardwebhooks';
import type { Destination } from './destination.ts';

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
      };
      const response = await fetch(url, { method: 'POST', headers, body, redirect: 'manual', signal });
      await response.body?.cancel();
      if (!response.ok) throw new Error(`the endpoint answered ${response.status}`);
    },
  };
}
