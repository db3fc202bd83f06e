import { readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { rootCause, StartupError, systemCode } from '../errors.ts';
import { decodeText } from '../input/text.ts';

export type Environment = Record<string, string | undefined>;

/** The process's environment over the `.env` file of the working directory, if there is one. */
export function readEnvironment(): Environment {
  try {
    const text = decodeText(readFileSync('.env'), 'the file');
    if (text.includes('\0')) throw new Error('the file looks like UTF-16 with no byte-order mark; encode it as UTF-8');
    // Into the process's own environment, because the AWS SDK reads its settings there.
    return Object.assign(process.env, { ...parse(text), ...process.env });
  } catch (error) {
    if (systemCode(error) === 'ENOENT') return process.env;
    throw new StartupError(`cannot read .env: ${rootCause(error)}`);
  }
}
