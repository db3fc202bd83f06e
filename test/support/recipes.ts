import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { KEYS } from './client.ts';
import { startCore } from './core.ts';

/** Runs a page's shell blocks on a new Core, on the dates that the page names. Gives how many printed answers it compared. */
export async function runRecipes(path) {
  const page = readFileSync(path, 'utf8');
  const core = await startCore({ withClock: true });
  const env = { PATH: process.env.PATH, URL: core.url, KEY: KEYS.admin };
  const definitions = page.match(/^(core\(\)|ID=).*$/gm).join('\n');
  const parts = [...page.matchAll(/(\d+ \w+ 2030)|```(sh|json)\n([^`]+)```/g)];
  let answers = [];
  for (const [, date, language, text] of parts) {
    if (date) await core.clock.set(new Date(`${date} UTC`).toISOString());
    if (language === 'json') expect(answers.at(-1).data).toMatchObject(JSON.parse(text));
    if (language !== 'sh') continue;
    const { stdout } = await promisify(execFile)('bash', ['-c', `${definitions}\n${text}`], { env });
    answers = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(answers.map(({ error }) => error)).toEqual(answers.map(() => undefined));
  }
  return parts.filter(([, , language]) => language === 'json').length;
}
