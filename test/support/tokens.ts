import { generateKeyPairSync } from 'node:crypto';
import { SignJWT } from 'jose';

export const KEY_PAIR = generateKeyPairSync('ec', { namedCurve: 'P-256' });
export const CLAIMS = { iss: 'admin-backend', aud: 'platform-core', sub: 'staff-1', role: 'admin' };

export const TOKEN_SETTINGS = {
  CORE_TOKEN_ISSUER: CLAIMS.iss,
  CORE_TOKEN_PUBLIC_KEY: KEY_PAIR.publicKey.export({ type: 'spki', format: 'pem' }),
};

export const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
export const bearer = (token) => ({ authorization: `Bearer ${token}` });

export function mint(claims = {}, key = KEY_PAIR.privateKey, header = { alg: 'ES256' }) {
  return new SignJWT({ ...CLAIMS, exp: inSeconds(600), ...claims }).setProtectedHeader(header).sign(key);
}
