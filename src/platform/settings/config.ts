import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { z } from 'zod';
import { StartupError } from '../errors.ts';
import type { Caller } from '../requests/roles.ts';
import { LOG_LEVELS } from '../runtime/logging.ts';
import type { Environment } from './env-file.ts';
import {
  apiKey,
  claimPath,
  commaSeparated,
  daysByTier,
  keyedCaller,
  mailbox,
  origin,
  postgresUrl,
  publicKey,
  retentionDays,
  roleMappings,
  schemaName,
  url,
  webhookSecret,
  webhookUrl,
  wholeNumber,
} from './setting-types.ts';

export interface KeyedCaller extends Caller {
  key: string;
}

const settings = z.object({
  PORT: wholeNumber(0, 65535).default(4000),
  HOST: z.string().default('127.0.0.1'),
  CORE_WORKER_PORT: wholeNumber(0, 65535).optional(),
  NODE_ENV: z.string().optional(),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`))
    .default('info'),
  CORE_SLOW_REQUEST_MS: wholeNumber(0, 3_600_000).default(1000),
  DATABASE_URL: postgresUrl.optional(),
  DATABASE_DIRECT_URL: postgresUrl.optional(),
  DATABASE_POOL_SIZE: wholeNumber(1, 500).default(10),
  CORE_PROCESSES: z
    .preprocess((text) => (/^auto$/i.test(String(text)) ? String(availableParallelism()) : text), wholeNumber(1, 256))
    .default(1),
  CORE_DATA_DIR: z
    .string()
    .default('.data')
    .transform((path) => resolve(path)),
  CORE_INTERNAL_API_KEY: apiKey.optional(),
  CORE_CALLERS: commaSeparated(keyedCaller),
  CORE_TOKEN_ISSUER: z.string().optional(),
  CORE_TOKEN_PUBLIC_KEY: publicKey.optional(),
  CORE_TOKEN_JWKS_URL: url(['https:', 'http:'], 'https://admin.example.com/jwks.json').optional(),
  CORE_TOKEN_AUDIENCE: commaSeparated(z.string()),
  CORE_TOKEN_ROLE_CLAIM: claimPath.default('role'),
  CORE_TOKEN_ROLES: roleMappings,
  CORE_TOKEN_MAX_MINUTES: wholeNumber(1, 1440).default(60),
  CORE_QUEUE_SCHEMA: schemaName.default('platform_core_queue'),
  CORE_CORS_ORIGINS: commaSeparated(origin),
  CORE_WEBHOOK_URLS: commaSeparated(webhookUrl),
  CORE_WEBHOOK_SECRET: commaSeparated(webhookSecret),
  MAIL_FROM: mailbox.optional(),
  SMTP_URL: url(['smtp:', 'smtps:'], 'smtps://user:password@mail.example.com').optional(),
  SES_REGION: z
    .string()
    .regex(/^[a-z]+(-[a-z]+)+-\d+$/, 'must be an AWS region like eu-west-1')
    .optional(),
  STRIPE_SECRET_KEY: z
    .string()
    .regex(/^(?!pk_|whsec_)[\x21-\x7e]+$/, 'must be a restricted or secret key, like rk_live_…')
    .optional(),
  STRIPE_WEBHOOK_SECRET: commaSeparated(z.string()),
  STRIPE_API_URL: origin.optional(),
  STRIPE_GRACE_DAYS: wholeNumber(0, 365).default(3),
  CORE_BLOCK_SUSPENDED: z.stringbool({ error: 'must be true or false' }).default(false),
  CORE_AUDIT_RETENTION_DAYS: daysByTier,
  CORE_HISTORY_RETENTION_DAYS: retentionDays.optional(),
  CORE_USAGE_RETENTION_DAYS: retentionDays.optional(),
  CORE_BILLING_EVENT_RETENTION_DAYS: retentionDays.optional(),
  CORE_SHUTDOWN_DELAY_SECONDS: wholeNumber(0, 600).default(2),
  CORE_SWEEP_INTERVAL_SECONDS: wholeNumber(1, 86_400).default(10),
});

export type Config = z.output<typeof settings>;

export function readConfig(environment: Environment): Config {
  const nonBlank = Object.entries(environment).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()]] : [],
  );
  const parsed = settings.safeParse(Object.fromEntries(nonBlank));
  if (parsed.success) return checkedTogether(parsed.data);
  // A message never repeats a value, because it may be a secret.
  const problems = parsed.error.issues.map(({ path, message }) => {
    const where = path.map((step) => (typeof step === 'number' ? `entry ${step + 1}` : String(step)));
    return `${where.join(' ')} ${message}`;
  });
  throw new StartupError(problems.join('; '));
}

function checkedTogether(config: Config): Config {
  const keySources = [config.CORE_TOKEN_PUBLIC_KEY, config.CORE_TOKEN_JWKS_URL].filter(Boolean).length;
  const transports = [config.SMTP_URL, config.SES_REGION].filter(Boolean).length;
  const problems = {
    'MAIL_FROM needs exactly one of SMTP_URL and SES_REGION': config.MAIL_FROM && transports !== 1,
    'MAIL_FROM must be set for email to be sent': !config.MAIL_FROM && transports > 0,
    'CORE_WEBHOOK_SECRET must be set for webhooks to be signed':
      config.CORE_WEBHOOK_URLS.length > 0 && config.CORE_WEBHOOK_SECRET.length === 0,
    'STRIPE_SECRET_KEY must be set for events to be followed':
      !config.STRIPE_SECRET_KEY && config.STRIPE_WEBHOOK_SECRET.length > 0,
    'CORE_TOKEN_ISSUER needs exactly one of CORE_TOKEN_PUBLIC_KEY and CORE_TOKEN_JWKS_URL':
      config.CORE_TOKEN_ISSUER && keySources !== 1,
    'CORE_TOKEN_ISSUER must be set for tokens to be verified': !config.CORE_TOKEN_ISSUER && keySources > 0,
  };
  const [problem] = Object.entries(problems).find(([, applies]) => applies) ?? [];
  if (problem) throw new StartupError(problem);
  return config;
}

export function configuredCallers({ CORE_INTERNAL_API_KEY: key, CORE_CALLERS: others }: Config): KeyedCaller[] {
  const callers = key ? [internalCaller(key), ...others] : others;
  const clash = callers.find((a) => callers.some((b) => a.key === b.key && (a.name !== b.name || a.role !== b.role)));
  if (clash) throw new StartupError(`CORE_CALLERS must give each caller its own key, but ${clash.name} shares one`);
  return callers;
}

export function internalCaller(key: string): KeyedCaller {
  return { name: 'internal', role: 'admin', key };
}
