import { createPublicKey, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { isUrl } from '../input/text.ts';
import { TIERS, type Tier } from '../requests/audit-entry.ts';
import { ROLES } from '../requests/roles.ts';

export function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  return z
    .string()
    .refine(
      (text) => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max,
      `must be a whole number from ${min} to ${max}`,
    )
    .transform(Number);
}

export function commaSeparated<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[]> {
  return z
    .string()
    .transform((text) => text.split(',').flatMap((entry) => entry.trim() || []))
    .pipe(z.array(item))
    .default([]);
}

export const apiKey = z.string().regex(/^[\x20-\x7e]{16,255}$/, 'must have 16 to 255 printable ASCII characters');

const role = z.enum(ROLES, `must be one of ${ROLES.join(', ')}`);

/** An issuer's name for a role may have colons of its own. */
const roleMapping = z
  .string()
  .regex(/^[^;]+:[^:]+$/, 'must be theirs:ours, with commas between entries')
  .transform((entry) => {
    const colon = entry.lastIndexOf(':');
    return {
      theirs: entry.slice(0, colon).trim(),
      role: entry
        .slice(colon + 1)
        .trim()
        .toLowerCase(),
    };
  })
  .pipe(z.object({ theirs: z.string(), role }));

/** A list that came out empty would let the unmapped names count again. */
export const roleMappings = z
  .string()
  .regex(/[^\s,]/, 'must have an entry, or be unset')
  .optional()
  .transform((text): unknown => text)
  .pipe(commaSeparated(roleMapping));

export const claimPath = z.string().regex(/^[^.,]+(\.[^.,]+)*$/, 'must be one dotted path, like realm_access.roles');

export const schemaName = z
  .string()
  .regex(/^[a-z_][a-z0-9_]{0,62}$/, 'must be a schema name of lowercase letters, digits and _');

export const keyedCaller = z
  .string()
  .regex(/^[^:]+:[^:]+:./, 'must be name:role:key')
  .transform((entry) => {
    const [name = '', role = '', ...key] = entry.split(':');
    return { name: name.trim(), role: role.trim().toLowerCase(), key: key.join(':').trim() };
  })
  .pipe(z.object({ name: z.string(), role, key: apiKey }));

export const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, 'must be a URL like postgres://user:password@host:5432/database');

export function url(protocols: string[], example: string): z.ZodString {
  return z
    .string()
    .refine((text) => isUrl(text) && protocols.includes(new URL(text).protocol), `must be a URL like ${example}`);
}

export const origin = z
  .string()
  .refine(
    (text) => /^https?:\/\/[^/?#@*]+\/?$/i.test(text) && isUrl(text),
    'must be an origin like https://admin.example.com, with no path or wildcard',
  )
  .transform((text) => new URL(text).origin);

export const publicKey = z.string().transform((text, context): KeyObject => {
  try {
    // Many places that hold settings cannot hold a line break.
    if (!text.includes('PRIVATE KEY')) return createPublicKey(text.replaceAll('\\n', '\n'));
  } catch {}
  context.addIssue({ code: 'custom', message: 'must be a public key in PEM form' });
  return z.NEVER;
});

export const webhookUrl = url(['https:', 'http:'], 'https://auth.example.com/hooks').refine(
  (text) => !/^[^/]*\/\/[^/?#]*@/.test(text),
  'must have no user or password; receivers check the signature instead',
);

export const webhookSecret = z
  .string()
  .regex(
    /^(whsec_)?([A-Za-z0-9+/]{4}){5,}([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/,
    'must be whsec_ and at least 15 random bytes in base64, as from: openssl rand -base64 32',
  );

export const mailbox = z
  .string()
  .regex(
    /^([^<>\r\n]*<[^\s<>@]+@[^\s<>@]+>|[^\s<>@,]+@[^\s<>@,]+)$/,
    'must be like billing@example.com or Billing <billing@example.com>',
  );

export const retentionDays = wholeNumber(1, 36_500);

/** As the data model has them: 20 years, 7 years, a year and 90 days. */
const STANDARD_DAYS: Record<Tier, number> = {
  critical: 7305,
  security: 2557,
  compliance: 2557,
  operational: 366,
  debug: 90,
};

/** `standard`, a number for every tier, or `tier:days`. A later entry wins. */
const tierEntry = z
  .string()
  .toLowerCase()
  .regex(
    new RegExp(`^(standard|((${TIERS.join('|')}) *: *)?\\d+)$`),
    `must be standard, days, or tier:days with one of ${TIERS.join(', ')}`,
  )
  .transform((entry): Record<string, string> => {
    const [days = '', only] = entry.split(/ *: */).reverse();
    const tiers = TIERS.filter((tier) => tier === (only ?? tier));
    return Object.fromEntries(tiers.map((tier) => [tier, entry === 'standard' ? String(STANDARD_DAYS[tier]) : days]));
  })
  .pipe(z.record(z.string(), retentionDays));

export const daysByTier: z.ZodType<Partial<Record<Tier, number>>> = commaSeparated(tierEntry).transform((entries) =>
  Object.fromEntries(entries.flatMap((entry) => Object.entries(entry))),
);
