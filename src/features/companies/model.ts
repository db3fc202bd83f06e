import { z } from 'zod';
import type { StoredRow, Timestamps } from '../../platform/graphql/common-fields.ts';
import {
  choice,
  clearable,
  countryCode,
  email,
  input,
  integer,
  longText,
  type Metadata,
  metadata,
  text,
  timeZone,
  uuid,
  webUrl,
} from '../../platform/input/fields.ts';
import { isRecord } from '../../platform/values/objects.ts';
import type { Instant } from '../../platform/values/time.ts';
import type { Uuid } from '../../platform/values/uuid.ts';
import { addresses } from './collections/addresses.ts';
import { documents } from './collections/documents.ts';
import { socialLinks } from './collections/social-links.ts';

export const companyStatus = choice(
  'CompanyStatus',
  'Where a company is in its life. It never changes what it has bought.',
  {
    draft: 'Being set up.',
    pending_payment: 'Waiting for its first payment.',
    active: 'In good standing.',
    suspended: 'On hold.',
    rejected: 'Refused at review.',
    archived: 'Closed.',
  },
);

export const createdSource = choice('CreatedSource', 'How a company came to exist.', {
  admin: 'Created by staff.',
  self_serve: 'Signed itself up.',
  migration: 'Brought over from another system.',
});

export type CompanyStatus = z.output<typeof companyStatus>;

export function defaultStatus(source: z.output<typeof createdSource>): CompanyStatus {
  return source === 'self_serve' ? 'pending_payment' : 'draft';
}

export const companyTexts = {
  legalName: clearable().describe('The registered name.'),
  slug: clearable().describe('A short name for URLs, unique among companies.'),
  oldId: clearable().describe('Its id in an earlier system, unique among companies.'),
  businessId: clearable().describe('Its registration or tax number.'),
  email: clearable(email).describe('Its main email address.'),
  phone: clearable().describe('Its phone number, as free text.'),
  website: clearable(webUrl).describe('Its website.'),
  billingEmail: clearable(email).describe('Where commercial email goes.'),
  stripeCustomerId: clearable().describe('Its customer id at Stripe.'),
  countryIso2: clearable(countryCode).describe('Its two-letter country code.'),
};

export const profileTexts = {
  website: clearable(webUrl).describe('Its public website.'),
  email: clearable(email).describe('Its public email address.'),
  phone: clearable().describe('Its public phone number, as free text.'),
  timezone: clearable(timeZone).describe('Its IANA time zone.'),
  industry: clearable().describe('Its industry.'),
  description: clearable(longText).describe('What it does.'),
  logoUrl: clearable(webUrl).describe('Where its logo is.'),
  referencesAgents: clearable(longText).describe('Agents that vouch for it.'),
  referencesArtists: clearable(longText).describe('Artists that vouch for it.'),
};

export interface Company extends StoredRow, Record<keyof typeof companyTexts, string | null> {
  displayName: string;
  status: CompanyStatus;
  createdSource: z.output<typeof createdSource>;
  createdByUserId: Uuid | null;
  metadata: Metadata;
  legalHold: boolean;
  erasedAt: Instant | null;
  revision: number;
}

export interface Profile extends Timestamps, Record<keyof typeof profileTexts, string | null> {
  companyId: Uuid;
  metadata: Metadata;
}

export const profileInput = input('CompanyProfileInput', 'Descriptive details of a company.', {
  ...profileTexts,
  metadata,
});

export const companyFields = {
  ...companyTexts,
  status: companyStatus.optional().describe('A new company defaults to draft, or pending payment when self-serve.'),
  createdSource: createdSource.optional().describe('How it came to exist. A new company defaults to admin.'),
  createdByUserId: uuid.nullish().describe('The user, in Auth, who created it.'),
  legalHold: z.boolean().optional().describe('While true, it can be neither erased nor pruned.'),
  metadata,
  profile: profileInput.nullish().describe('Merged into its profile, field by field.'),
  addresses: addresses.listInput,
  socialLinks: socialLinks.listInput,
  documents: documents.listInput,
};

export const createCompanyInput = input('CreateCompanyInput', 'A new company, with whatever belongs to it.', {
  id: uuid.nullish().describe('Its id, to keep one from another system.'),
  displayName: clearable().describe('The name to show. It defaults to `legalName`; one of the two is required.'),
  ...companyFields,
}).refine(({ displayName, legalName }) => displayName || legalName, {
  path: ['displayName'],
  message: 'or legalName is required',
  when: ({ value }) => isRecord(value),
});

export const updateCompanyInput = input('UpdateCompanyInput', 'An omitted field keeps its value, and null clears it.', {
  displayName: text().optional().describe('The name to show.'),
  ...companyFields,
  expectedRevision: integer(1)
    .nullish()
    .describe('Fail with a conflict unless this is still the `revision` of the company.'),
  reason: clearable(longText).describe('Why, for the audit log, and for the history if the status changes.'),
});

export type ProfileInput = z.output<typeof profileInput>;
export type CreateCompanyInput = z.output<typeof createCompanyInput>;
export type UpdateCompanyInput = z.output<typeof updateCompanyInput>;
