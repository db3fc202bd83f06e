import { DELIVERY_TIMEOUT_MS, PermanentFailure } from '../destination.ts';
import { asciiAddress, asciiMailbox, domainOf } from './addresses.ts';
import type { Content } from './compose.ts';

// Each library is loaded only where it is configured.

export interface Mail extends Content {
  from: string;
  to: string;
  eventId: string;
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
  return async ({ to, eventId, ...mail }) => {
    // The same on every try, so that a mail which arrives twice is shown once.
    const messageId = `<${eventId}@${domainOf(mail.from)}>`;
    await transport.sendMail({ ...mail, messageId, to: { name: '', address: to } }).catch((error: unknown) => {
      throw isRefusedForGood(error) ? new PermanentFailure(error.message) : error;
    });
  };
}

/** A login, a relay policy or a sending quota: our own faults, which may be mended in time. */
const OUR_FAULT = /^53[0458]|^5\d\d[ -]+5\.(7\.\d+|4\.5)\b|^(?!5\d\d[ -]+5\.1\.1\b).*relay/is;

/** Only what a server says of the recipient or of the message can be final. */
function isRefusedForGood(error: unknown): error is Error {
  if (!(error instanceof Error && 'command' in error && 'response' in error)) return false;
  const response = String(error.response);
  return (
    (error.command === 'RCPT TO' || error.command === 'DATA') && response.startsWith('5') && !OUR_FAULT.test(response)
  );
}

/** An unverified identity is our own fault too, as are a suspension and a quota, which have other names. */
function isRejectedForGood(error: unknown): error is Error {
  return (
    error instanceof Error &&
    ['MessageRejected', 'BadRequestException'].includes(error.name) &&
    !/not verified/i.test(error.message)
  );
}

export async function sesTransport(region: string): Promise<Send> {
  const { SESv2Client, SendEmailCommand } = await import('@aws-sdk/client-sesv2');
  // The queue does the retrying, with a patience that suits throttling.
  const client = new SESv2Client({ region, maxAttempts: 1 });
  const utf8 = (Data: string) => ({ Data, Charset: 'UTF-8' });
  return async ({ from, to, subject, text, html }, abortSignal) => {
    const command = new SendEmailCommand({
      FromEmailAddress: asciiMailbox(from),
      Destination: { ToAddresses: [asciiAddress(to)] },
      Content: { Simple: { Subject: utf8(subject), Body: { Text: utf8(text), Html: utf8(html) } } },
    });
    await client.send(command, { abortSignal }).catch((error: unknown) => {
      throw isRejectedForGood(error) ? new PermanentFailure(`${error.name}: ${error.message}`) : error;
    });
  };
}
