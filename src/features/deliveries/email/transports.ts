import { systemCode } from '../../../platform/errors.ts';
import { DELIVERY_TIMEOUT_MS, PermanentFailure } from '../destination.ts';
import type { Content } from './compose.ts';

// Each library is loaded only where it is configured.

export interface Mail extends Content {
  from: string;
  to: string;
}

export type Send = (mail: Mail, signal: AbortSignal) => Promise<void>;

export async function smtpTransport(url: string): Promise<Send> {
  const { createTransport } = await import('nodemailer');
  const timeout = DELIVERY_TIMEOUT_MS;
  const transport = createTransport({
    url,
    connectionTimeout: timeout,
    greetingTimeout: timeout,
    socketTimeout: timeout,
  });
  return async ({ to, ...mail }) => {
    await transport.sendMail({ ...mail, to: { name: '', address: to } }).catch((error: unknown) => {
      const isRefusal = error instanceof Error && 'responseCode' in error && Number(error.responseCode) >= 500;
      // A refused login is our setting, not this message, and may be put right in time.
      throw isRefusal && systemCode(error) !== 'EAUTH' ? new PermanentFailure(error.message) : error;
    });
  };
}

const SES_REFUSALS = [
  'MessageRejected',
  'BadRequestException',
  'AccountSuspendedException',
  'MailFromDomainNotVerifiedException',
];

export async function sesTransport(region: string): Promise<Send> {
  const { SESv2Client, SendEmailCommand } = await import('@aws-sdk/client-sesv2');
  // The queue does the retrying, with a patience that suits throttling.
  const client = new SESv2Client({ region, maxAttempts: 1 });
  const utf8 = (Data: string) => ({ Data, Charset: 'UTF-8' });
  return async ({ from, to, subject, text, html }, abortSignal) => {
    const command = new SendEmailCommand({
      FromEmailAddress: from,
      Destination: { ToAddresses: [to] },
      Content: { Simple: { Subject: utf8(subject), Body: { Text: utf8(text), Html: utf8(html) } } },
    });
    await client.send(command, { abortSignal }).catch((error: unknown) => {
      throw error instanceof Error && SES_REFUSALS.includes(error.name)
        ? new PermanentFailure(`${error.name}: ${error.message}`)
        : error;
    });
  };
}
