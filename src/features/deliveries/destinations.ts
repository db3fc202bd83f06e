import type { Logger } from 'pino';
import type { Config } from '../../platform/settings/config.ts';
import type { Destination } from './destination.ts';
import { emailDestination } from './email/destination.ts';
import { sesTransport, smtpTransport } from './email/transports.ts';
import { isShortSecret, webhookDestination } from './webhooks.ts';

export async function configuredDestinations(config: Config, log: Logger): Promise<Destination[]> {
  const { CORE_WEBHOOK_URLS, CORE_WEBHOOK_SECRET, MAIL_FROM, SMTP_URL, SES_REGION } = config;
  if (CORE_WEBHOOK_SECRET.some(isShortSecret)) {
    log.warn('CORE_WEBHOOK_SECRET is shorter than 24 bytes; make one with: openssl rand -base64 32');
  }
  const webhooks = [...new Set(CORE_WEBHOOK_URLS)].map((url) => webhookDestination(url, CORE_WEBHOOK_SECRET));
  const send = SMTP_URL ? await smtpTransport(SMTP_URL) : SES_REGION && (await sesTransport(SES_REGION));
  return MAIL_FROM && send ? [...webhooks, emailDestination(MAIL_FROM, send)] : webhooks;
}
