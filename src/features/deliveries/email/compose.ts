import type { CoreEvent, TermNews } from '../../../platform/events.ts';
import type { Instant } from '../../../platform/values/time.ts';
import type { Catalog } from '../../catalog/model.ts';

export type MailEvent = Extract<CoreEvent, { type: 'company.created' | 'company.status_changed' | 'terms.changed' }>;

export interface Content {
  subject: string;
  text: string;
  html: string;
}

const STATUS_IN_WORDS: Record<string, string> = {
  draft: 'being set up',
  pending_payment: 'waiting for payment',
  trial: 'on trial',
};

const WHEN = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' });

export function compose(event: MailEvent, companyName: string, catalog: Catalog): Content {
  const [heading, ...paragraphs] = wordingOf(event, companyName, catalog);
  return {
    // A line break in a company's name must not start a new header.
    subject: heading.replace(/[\s\p{Cc}]+/gu, ' '),
    text: `${[heading, ...paragraphs].join('\n\n')}\n`,
    html: `<!doctype html>
<html lang="en">
<head><meta charset="utf-8"></head>
<body style="max-width: 560px; margin: 24px auto; padding: 0 16px; color: #1b2033; font: 16px/1.5 system-ui, sans-serif">
<h1 style="font-size: 20px">${escapeHtml(heading)}</h1>
${paragraphs.map((paragraph) => `<p>${escapeHtml(paragraph)}</p>`).join('\n')}
</body>
</html>
`,
  };
}

function wordingOf(
  { type, data }: MailEvent,
  company: string,
  catalog: Catalog,
): [heading: string, ...paragraphs: string[]] {
  if (type === 'company.created') {
    return [`Welcome, ${company}`, `An account for ${company} has been created. It is ${inWords(data.status)}.`];
  }
  if (type === 'company.status_changed') {
    return [
      `The status of ${company} has changed`,
      `The account was ${inWords(data.previousStatus)}, and is now ${inWords(data.status)}.`,
    ];
  }
  const [subject, noun] = data.kind === 'package' ? ['The subscription', 'package'] : ['An add-on', 'add-on'];
  return [
    `${subject} of ${company} has been updated`,
    ...data.terms.map(
      (term) => `The ${catalog[data.kind].get(term.key)?.name ?? term.key} ${noun} ${standingOf(term)}.`,
    ),
  ];
}

function standingOf({ status, isInForce, startsAt, endsAt }: TermNews): string {
  const until = endsAt ? ` until ${when(endsAt)}` : '';
  if (isInForce) return `is ${inWords(status)}${until}`;
  if (status === 'expired') return 'has expired';
  const isScheduled = startsAt && (status === 'active' || status === 'trial');
  return isScheduled ? `will be ${inWords(status)} from ${when(startsAt)}${until}` : `is ${inWords(status)}`;
}

function inWords(status: string): string {
  return STATUS_IN_WORDS[status] ?? status;
}

function when(instant: Instant): string {
  return `${WHEN.format(new Date(instant))} UTC`;
}

function escapeHtml(text: string): string {
  const entities: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };
  return text.replace(/[&<>"']/g, (character) => entities[character] ?? character);
}
