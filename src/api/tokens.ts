import {
  createRemoteJWKSet,
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  jwtVerify,
} from 'jose';
import { z } from 'zod';
import { unavailable } from '../platform/errors.ts';
import { text } from '../platform/input/fields.ts';
import { LIMITS } from '../platform/limits.ts';
import { type Caller, ROLES, type Role } from '../platform/requests/roles.ts';
import type { Config } from '../platform/settings/config.ts';
import { isRecord } from '../platform/values/objects.ts';

/** Resolves to the caller, or rejects with why not. Only a `CoreError` is for the caller's eyes. */
export type VerifyToken = (token: string) => Promise<Caller>;

const ASYMMETRIC = [
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'PS384',
  'PS512',
  'ES256',
  'ES384',
  'ES512',
  'EdDSA',
  'Ed25519',
];
/** How far the issuer's clock may run ahead of ours. */
const SKEW_SECONDS = 5;

const claims = z.object({ sub: text(LIMITS.headerLength), exp: z.number() });

/** Undefined until tokens are configured. */
export function tokenVerifier(config: Config): VerifyToken | undefined {
  const { CORE_TOKEN_ISSUER: issuer, CORE_TOKEN_PUBLIC_KEY: key, CORE_TOKEN_JWKS_URL: jwksUrl } = config;
  const getKey = jwksUrl ? remoteKeys(new URL(jwksUrl)) : key && (() => key);
  if (!issuer || !getKey) return undefined;
  const audience = config.CORE_TOKEN_AUDIENCE.length > 0 ? config.CORE_TOKEN_AUDIENCE : 'platform-core';
  const options = { issuer, audience, algorithms: ASYMMETRIC, clockTolerance: SKEW_SECONDS };
  return async (token) => {
    const payload = await verify(token, getKey, options);
    const parsed = claims.safeParse(payload);
    if (!parsed.success) throw new Error(`the ${String(parsed.error.issues[0]?.path[0])} claim is missing or invalid`);
    const { sub, exp } = parsed.data;
    const secondsLeft = exp - Date.now() / 1000;
    if (secondsLeft <= 0) throw new Error('the token has expired');
    if (secondsLeft > config.CORE_TOKEN_MAX_MINUTES * 60 + SKEW_SECONDS) {
      throw new Error(
        `the exp claim is further ahead than the ${config.CORE_TOKEN_MAX_MINUTES} minutes of CORE_TOKEN_MAX_MINUTES`,
      );
    }
    return { name: issuer, role: roleOf(payload, config), token: { subject: sub, expiresAtMs: exp * 1000 } };
  };
}

/** Once roles are mapped, only the mapped ones count: the issuer's own `admin` may mean something else. */
function roleOf(payload: JWTPayload, { CORE_TOKEN_ROLE_CLAIM: path, CORE_TOKEN_ROLES: mappings }: Config): Role {
  const claimed = [claimAt(payload, path)].flat();
  const held =
    mappings.length > 0 ? mappings.filter(({ theirs }) => claimed.includes(theirs)).map(({ role }) => role) : claimed;
  const strongest = ROLES.findLast((role) => held.includes(role));
  if (!strongest) throw new Error(`the ${path} claim is missing, or has no role that Core knows`);
  return strongest;
}

/** A name may have dots of its own, as a claim that is named by a URL does. */
function claimAt(value: unknown, path: string): unknown {
  if (!isRecord(value)) return undefined;
  if (Object.hasOwn(value, path)) return value[path];
  return Object.keys(value)
    .filter((name) => path.startsWith(`${name}.`))
    .map((name) => claimAt(value[name], path.slice(name.length + 1)))
    .find((claim) => claim !== undefined);
}

async function verify(token: string, getKey: JWTVerifyGetKey, options: JWTVerifyOptions): Promise<JWTPayload> {
  try {
    return (await jwtVerify(token, getKey, options)).payload;
  } catch (error) {
    if (!(error instanceof errors.JWKSMultipleMatchingKeys)) throw error;
    // A token that names no key may be signed by any, as during a rotation.
    for await (const key of error) {
      const verified = await jwtVerify(token, key, options).catch(() => undefined);
      if (verified) return verified.payload;
    }
    throw error;
  }
}

function remoteKeys(url: URL): JWTVerifyGetKey {
  const getKey = createRemoteJWKSet(url, { timeoutDuration: 3000, cooldownDuration: 5000 });
  return (header, token) =>
    getKey(header, token).catch((error: unknown) => {
      const isAboutTheToken =
        error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys;
      throw isAboutTheToken ? error : unavailable('the keys that verify tokens cannot be fetched', error);
    });
}
