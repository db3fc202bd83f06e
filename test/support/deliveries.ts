import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { Webhook } from 'standardwebhooks';
import { expect, onTestFinished, vi } from 'vitest';
import { runSql } from './sql.ts';

export const SECRETS = [1, 2].map(() => `whsec_${randomBytes(32).toString('base64')}`);

export function webhookSettings(...receivers) {
  return { CORE_WEBHOOK_URLS: receivers.map(({ url }) => url).join(), CORE_WEBHOOK_SECRET: SECRETS.join() };
}

/** What a receiver got, as the Standard Webhooks library reads it. It throws on a bad signature. */
export function verified({ requests }, secret = SECRETS[0]) {
  return requests.map(({ body, headers }) => new Webhook(secret).verify(body, headers));
}

export async function startSmtp(refusalFor = () => undefined, options = {}, afterTest = onTestFinished) {
  const mails = [];
  const server = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo({ address }, _, done) {
      const responseCode = refusalFor(address);
      done(responseCode && Object.assign(new Error('Not now or never'), { responseCode }));
    },
    async onData(stream, { envelope }, done) {
      mails.push({ ...(await simpleParser(stream)), recipients: envelope.rcptTo.map(({ address }) => address) });
      done();
    },
    ...options,
  });
  // A sender that hangs up in mid-message is an error of the server's.
  const listening = server.on('error', () => {}).listen(0, '127.0.0.1');
  await once(listening, 'listening');
  afterTest(() => server.close());
  return {
    mails,
    settings: { MAIL_FROM: 'Billing <billing@core.example>', SMTP_URL: `smtp://127.0.0.1:${listening.address().port}` },
  };
}

export function queueDrained(databaseUrl, timeout = 20_000) {
  return expect
    .poll(() => runSql(databaseUrl, 'select task_identifier, last_error from platform_core_queue.jobs'), { timeout })
    .toEqual([]);
}

export const FAILED =
  '{ failedDeliveries { totalCount nodes { id destination eventId eventType data attempts lastError } } }';

/** The queued deliveries, once that many have failed an attempt and wait for the next. */
export function waitingDeliveries(core, count) {
  async function waiting() {
    const { items } = await core.get('/deliveries/queued?isRetrying=true');
    return items.filter(({ nextAttemptAt }) => nextAttemptAt).length === count && items;
  }
  return vi.waitUntil(waiting, { timeout: 20_000 });
}
