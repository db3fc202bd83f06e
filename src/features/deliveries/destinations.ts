import type { Config } from '../../platform/config.ts';
import type { Destination } from './destination.ts';
import { emailDestination } from './email/destination.ts';
import { sesTransport, smtpTransport } from './email/transports.ts';
import { webhookDestination } from './webhooks.ts';

export async function configuredDestinations(config: Config): Promise<Destination[]> {
  const { CORE_WEBHOOK_URLS, CORE_WEBHOOK_SECRET, MAIL_FROM, SMTP_URL, SES_REGION } = config;
  const webhooks = [...new Set(CORE_WEBHOOK_URLS)].map((url) => webhookDestination(url, CORE_WEBHOOK_SECRET));
  const send = SMTP_URL ? await smtpTransport(SMTP_URL) : SES_REGION && (await sesTransport(SES_REGION));
  return MAIL_FROM && send ? [...webhooks, emailDestination(MAIL_FROM, send)] : webhooks;
}
