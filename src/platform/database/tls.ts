import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Logger } from 'pino';
import { rootCause, StartupError, systemCode } from '../errors.ts';
import { withClient } from './session.ts';

// To pg, every sslmode but `disable` means `verify-full`. To libpq most accept less. We try the
// strictest first, so that a server which passes it is held to it, and keep the first that connects.

const WAYS = {
  verified: 'sslmode=verify-full',
  anyHost: 'sslmode=verify-ca&uselibpqcompat=true',
  unverified: 'sslmode=no-verify',
  plain: 'sslmode=disable',
};

type Way = keyof typeof WAYS;

function waysOf(mode: string | undefined, hasRoot: boolean): Way[] | undefined {
  const lenient = hasRoot ? 'anyHost' : 'unverified';
  const ways: Record<string, Way[]> = {
    allow: ['verified', 'plain', lenient],
    prefer: ['verified', lenient, 'plain'],
    require: ['verified', lenient],
    'verify-ca': hasRoot ? ['verified', 'anyHost'] : ['verified'],
    'verify-full': ['verified'],
  };
  return mode === undefined ? ['unverified', 'plain'] : ways[mode];
}

/** The URL, with its `sslmode` replaced by one that means to pg what the given one means to psql. */
export async function negotiateTls(url: string, setting: string, log: Logger): Promise<string> {
  const [address, ...query] = url.split('?');
  const parameters = new URLSearchParams(query.join('?'));
  const isForPg = ['ssl', 'uselibpqcompat', 'sslnegotiation'].some((name) => parameters.has(name));
  const namesFiles = ['sslrootcert', 'sslcert', 'sslkey'].some((name) => parameters.has(name));
  const sent = parameters.get('sslmode') ?? defaultMode(namesFiles);
  const root = parameters.get('sslrootcert') ?? (sent && defaultRoot());
  const ways = isForPg ? undefined : waysOf(root === 'system' ? 'verify-full' : sent, Boolean(root));
  if (!ways) return url;

  const others = query
    .join('?')
    .split('&')
    .filter((pair) => pair && !/^ssl(mode|rootcert)=/.test(pair));
  const trusting = root && root !== 'system' ? [`sslrootcert=${encodeURIComponent(root)}`] : [];
  const spelt = (way: Way) => `${address}?${[...others, ...trusting, WAYS[way]].join('&')}`;
  let refusal: unknown;
  for (const way of ways) {
    const error = await tryConnecting(spelt(way));
    if (!error) {
      const outcome = way === 'plain' ? 'was refused, so no TLS is used' : 'is not verified in full';
      if (refusal) log.warn({ cause: rootCause(refusal) }, `the certificate of ${setting} ${outcome}; ${ADVICE}`);
      return spelt(way);
    }
    if (isAboutCertificate(error)) refusal = error;
    // Whoever connects next reports what else is wrong, and must not do so with less than was asked for.
    else if (!isAboutTls(error)) return sent ? spelt(way) : url;
  }
  if (refusal) throw new StartupError(`the certificate of ${setting} was refused: ${rootCause(refusal)}; ${ADVICE}`);
  return sent ? spelt('verified') : url;
}

const ADVICE = "add sslrootcert=FILE with your provider's CA certificate, and use a host name that the certificate has";

/** A URL that names certificates asks for TLS, which the environment may only tighten. */
function defaultMode(namesFiles: boolean): string | undefined {
  const mode = process.env.PGSSLMODE || undefined;
  return namesFiles && !mode?.startsWith('verify') ? 'require' : mode;
}

function defaultRoot(): string | undefined {
  const file = join(homedir(), '.postgresql', 'root.crt');
  return process.env.PGSSLROOTCERT || (existsSync(file) ? file : undefined);
}

/** Resolves to the error, if there is one. */
function tryConnecting(url: string): Promise<unknown> {
  return withClient(url, async () => undefined).catch((error: unknown) => error);
}

function isAboutCertificate(error: unknown): boolean {
  return /CERT|SIGNATURE|^INVALID_CA$/.test(String(systemCode(error)));
}

/** The server offers no TLS that we speak, or its rules refuse this kind of connection. A reset says neither. */
function isAboutTls(error: unknown): boolean {
  return systemCode(error) === '28000' || /support SSL|ERR_SSL|EPROTO/.test(`${systemCode(error)} ${rootCause(error)}`);
}
