import { resolve } from 'node:path';
import { z } from 'zod';
import type { Environment } from './env-file.ts';
import { StartupError } from './errors.ts';
import { LOG_LEVELS } from './logging.ts';
import { type Caller, ROLES } from './roles.ts';

export interface KeyedCaller extends Caller {
  key: string;
}

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  return z
    .string()
    .refine(
      (text) => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max,
      `must be a whole number from ${min} to ${max}`,
    )
    .transform(Number);
}

function commaSeparated<Item>(item: z.ZodType<Item, string>): z.ZodType<Item[]> {
  return z
    .string()
    .transform((text) => text.split(',').flatMap((entry) => entry.trim() || []))
    .pipe(z.array(item))
    .default([]);
}

const apiKey = z.string().regex(/^[\x20-\x7e]{16,255}$/, 'must have 16 to 255 printable ASCII characters');

const keyedCaller = z
  .string()
  .regex(/^[^:]+:[^:]+:./, 'must be name:role:key')
  .transform((entry) => {
    const [name = '', role = '', ...key] = entry.split(':');
    return { name: name.trim(), role: role.trim().toLowerCase(), key: key.join(':').trim() };
  })
  .pipe(z.object({ name: z.string(), role: z.enum(ROLES, `must be one of ${ROLES.join(', ')}`), key: apiKey }));

const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\//, 'must be a URL like postgres://user:password@host:5432/database');

const settings = z.object({
  PORT: wholeNumber(0, 65535).default(4000),
  HOST: z.string().default('127.0.0.1'),
  NODE_ENV: z.string().optional(),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`))
    .default('info'),
  DATABASE_URL: postgresUrl.optional(),
  DATABASE_DIRECT_URL: postgresUrl.optional(),
  DATABASE_POOL_SIZE: wholeNumber(1, 500).default(10),
  CORE_DATA_DIR: z
    .string()
    .default('.data')
    .transform((path) => resolve(path)),
  CORE_INTERNAL_API_KEY: apiKey.optional(),
  CORE_CALLERS: commaSeparated(keyedCaller),
  CORE_SHUTDOWN_DELAY_SECONDS: wholeNumber(0, 600).default(2),
  CORE_SWEEP_INTERVAL_SECONDS: wholeNumber(1, 86_400).default(10),
});

export type Config = z.output<typeof settings>;

export function readConfig(environment: Environment): Config {
  const nonBlank = Object.entries(environment).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()]] : [],
  );
  const parsed = settings.safeParse(Object.fromEntries(nonBlank));
  if (parsed.success) return parsed.data;
  // A message never repeats a value, because it may be a secret.
  const problems = parsed.error.issues.map(({ path, message }) => {
    const where = path.map((step) => (typeof step === 'number' ? `entry ${step + 1}` : String(step)));
    return `${where.join(' ')} ${message}`;
  });
  throw new StartupError(problems.join('; '));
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
