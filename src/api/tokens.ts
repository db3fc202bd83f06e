import {
  createRemoteJWKSet,
  errors,
  type JWTPayload,
  type JWTVerifyGetKey,
  type JWTVerifyOptions,
  jwtVerify,
} from 'jose';
import { z } from 'zod';
import type { Config } from '../platform/config.ts';
import { unavailable } from '../platform/errors.ts';
import { text } from '../platform/fields.ts';
import { LIMITS } from '../platform/limits.ts';
import { type Caller, ROLES } from '../platform/roles.ts';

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
const LONGEST_LIFE_SECONDS = 3600;
/** How far the issuer's clock may run ahead of ours. */
const SKEW_SECONDS = 5;

const claims = z.object({ sub: text(LIMITS.headerLength), role: z.enum(ROLES), exp: z.number() });

/** Undefined until tokens are configured. */
export function tokenVerifier(config: Config): VerifyToken | undefined {
  const { CORE_TOKEN_ISSUER: issuer, CORE_TOKEN_PUBLIC_KEY: key, CORE_TOKEN_JWKS_URL: jwksUrl } = config;
  const getKey = jwksUrl ? remoteKeys(new URL(jwksUrl)) : key && (() => key);
  if (!issuer || !getKey) return undefined;
  const options = { issuer, audience: 'platform-core', algorithms: ASYMMETRIC, clockTolerance: SKEW_SECONDS };
  return async (token) => {
    const parsed = claims.safeParse(await verify(token, getKey, options));
    if (!parsed.success) throw new Error(`the ${String(parsed.error.issues[0]?.path[0])} claim is missing or invalid`);
    const { sub, role, exp } = parsed.data;
    const secondsLeft = exp - Date.now() / 1000;
    if (secondsLeft <= 0) throw new Error('the token has expired');
    if (secondsLeft > LONGEST_LIFE_SECONDS + SKEW_SECONDS) throw new Error('the exp claim is more than an hour ahead');
    return { name: issuer, role, token: { subject: sub, expiresAtMs: exp * 1000 } };
  };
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
