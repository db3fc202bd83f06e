import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Transport } from '../../client/src/transport.ts';
import { StartupError } from '../platform/errors.ts';
import { readEnvironment } from '../platform/settings/env-file.ts';

/** A catalog change to many companies takes minutes. */
const TIMEOUT_MS = 30 * 60_000;

/** The Core that the settings name, or else the one that is running on the embedded database. */
export function connect(): Transport {
  const setting = (name: string) => readEnvironment()[name]?.trim() || undefined;
  const local = (name: string) => {
    const file = join(resolve(setting('CORE_DATA_DIR') ?? '.data'), name);
    return existsSync(file) ? readFileSync(file, 'utf8').trim() : undefined;
  };
  const url = setting('CORE_URL') ?? local('url');
  // The local key is never sent to another address.
  const apiKey = setting('CORE_INTERNAL_API_KEY') ?? (setting('CORE_URL') ? undefined : local('api-key'));
  if (!url) throw new StartupError('no Core is running here; start one with platform-core serve, or set CORE_URL');
  if (!/^https?:\/\//.test(url)) throw new StartupError('CORE_URL must be like http://127.0.0.1:4000');
  if (!apiKey) throw new StartupError('CORE_INTERNAL_API_KEY must be set');
  return new Transport({ url, apiKey, timeoutMs: TIMEOUT_MS });
}
