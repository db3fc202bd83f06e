import { unescape as decodePercents } from 'node:querystring';
import { z } from 'zod';
import { LIMITS } from '../limits.ts';
import { isRecord, keysOf } from '../values/objects.ts';
import { findJsonProblem } from './json.ts';
import { isUrl, whyUnstorable } from './text.ts';

// The zod building blocks of every input. Messages follow the field's path: "name is required".

z.config({
  customError: (issue) => (issue.code === 'invalid_type' && issue.input === null ? 'cannot be null' : undefined),
});

type Text = z.ZodType<string, string>;

function trimmed(maxLength: number): z.ZodString {
  return z
    .string()
    .trim()
    .max(maxLength, `is longer than the limit of ${maxLength} characters`)
    .superRefine((value, context) => {
      const message = whyUnstorable(value);
      if (message) context.addIssue({ code: 'custom', message });
    });
}

export function text(maxLength: number = LIMITS.textLength): z.ZodString {
  return trimmed(maxLength).min(1, 'is required');
}

/** An optional text field: omitted keeps its value, and null or blank clears it. */
export function clearable(field: Text = text()): z.ZodOptional<z.ZodType<string | null, string | null>> {
  return z
    .string()
    .nullable()
    .transform((value) => value?.trim() || null)
    .pipe(field.nullable())
    .optional();
}

export const longText = text(LIMITS.longTextLength);

export const reason = clearable(longText).describe('Why, for the history.');

/** A key that is looked up, so any letter case will do. */
export const keyReference = text(LIMITS.keyLength).toLowerCase();

export const newKey = text(LIMITS.keyLength).regex(
  /^[a-z0-9]+(?:[-_][a-z0-9]+)*$/,
  'must be a lowercase slug: letters and digits, joined by - or _',
);

export const email = text(320)
  .overwrite(bareAddress)
  .regex(/^[^\s\0@<>,;"]+@[^\s\0@<>,;"]+$/, 'must be one email address');

/** An address that was copied from a link, or from the end of a sentence. */
function bareAddress(typed: string): string {
  const linked = typed.match(/^mailto:(?:\/\/)?\s*([^?]*)/i)?.[1];
  const address = linked === undefined ? typed : decodePercents(linked);
  return address.replace(/\.+$/, '');
}

export const countryCode = text()
  .toUpperCase()
  .regex(/^[A-Z]{2}$/, 'must be a two-letter country code, such as SG');

export const currencyCode = text()
  .toUpperCase()
  .regex(/^[A-Z]{3}$/, 'must be a three-letter currency code, such as USD');

export const timeZone = text().refine(isTimeZone, 'must be an IANA time zone, such as Asia/Singapore');

const BARE_HOST = /^[^\s/:@.]+(?:\.[^\s/:@.]+)+(?::\d+)?(?:[/?#]|$)/;

export const webUrl = text(LIMITS.urlLength)
  .overwrite((value) => (BARE_HOST.test(value) ? `https://${value}` : value))
  .refine((value) => /^https?:\/\/[^\p{Cc}]+$/iu.test(value) && isUrl(value), 'must be an http or https URL');

export function integer(min: number, max = 2 ** 31 - 1): z.ZodNumber {
  return z.number().min(min, `must be at least ${min}`).max(max, `must be at most ${max}`);
}

export function list<Item extends z.ZodType>(item: Item, most: number = LIMITS.rowsPerList): z.ZodArray<Item> {
  return z.array(item).max(most, `has more than the limit of ${most} items`);
}

/** Refuses a list in which two items have the same identity. */
export function distinctBy<Item>(
  field: string,
  identify: (item: Item) => unknown,
): (items: Item[], context: z.RefinementCtx) => void {
  return (items, context) => {
    const identities = items.map(identify);
    const index = identities.findIndex((identity, at) => identity != null && identities.indexOf(identity) < at);
    if (index >= 0) context.addIssue({ code: 'custom', path: [index, field], message: 'is repeated' });
  };
}

// The GraphQL scalar of the same name has already parsed each of these.
export const uuid = z.string().meta({ scalar: 'UUID' });
export const instant = z.string().meta({ scalar: 'DateTime' });
export const effectiveTime = z.string().meta({ scalar: 'EffectiveTime' });
export const amount = z.number().min(0, 'must not be negative').meta({ scalar: 'Decimal' });

export function bigInteger(min: number): z.ZodNumber {
  return integer(min, Number.MAX_SAFE_INTEGER).meta({ scalar: 'SafeInt' });
}

export type Metadata = Record<string, unknown>;

export const metadata = z
  .custom<Metadata>(isRecord, 'must be a JSON object')
  .superRefine((value, context) => {
    const problem = findJsonProblem(value, LIMITS.metadataDepth);
    if (problem) context.addIssue({ code: 'custom', ...problem });
    else if (Buffer.byteLength(JSON.stringify(value)) > LIMITS.metadataBytes) {
      context.addIssue({ code: 'custom', message: `is larger than the limit of ${LIMITS.metadataBytes} bytes` });
    }
  })
  .meta({ scalar: 'JSONObject' })
  .nullable()
  .transform((value) => value ?? {})
  .optional()
  .describe('Free-form data, replaced whole and kept exactly. Null clears it.');

/** An enum whose values are lower case here, in SQL and in REST, and upper case in GraphQL. */
export function choice<const Value extends string>(
  name: string,
  description: string,
  meanings: Record<Value, string>,
): z.ZodEnum<{ [Key in Value]: Key }> {
  return z.enum(keysOf(meanings)).meta({ enum: { name, description, meanings } });
}

declare module 'zod' {
  interface GlobalMeta {
    scalar?: 'UUID' | 'DateTime' | 'EffectiveTime' | 'Decimal' | 'SafeInt' | 'JSONObject';
    enum?: { name: string; description: string; meanings: Record<string, string> };
    input?: { name: string; description: string };
  }
}

/** A zod object that is also a GraphQL input type. */
export function input<Shape extends z.ZodRawShape>(
  name: string,
  description: string,
  shape: Shape,
): z.ZodObject<Shape> {
  return z.object(shape).meta({ input: { name, description } });
}

function isTimeZone(name: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone: name }));
  } catch {
    return false;
  }
}
