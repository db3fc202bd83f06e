import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, inject, test } from 'vitest';
import { NODE_FLAGS } from './support/bundle.ts';
import { serveProcess, tempFolder } from './support/process.ts';

const page = readFileSync('docs/first-steps.md', 'utf8');
const [start, ...blocks] = [...page.matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => ({
  language,
  text,
}));
const NEXT_BLOCK = '<next block>';

/** What the walk needs of a checkout, so that it leaves nothing in the real one. */
function scratchCheckout() {
  const folder = tempFolder();
  const bin = join(folder, 'node_modules/.bin');
  mkdirSync(bin, { recursive: true });
  writeFileSync(
    join(bin, 'platform-core'),
    `#!/bin/sh\nexec node ${NODE_FLAGS.join(' ')} '${inject('bundledCli')}' "$@"\n`,
    { mode: 0o755 },
  );
  symlinkSync(resolve('node_modules/.bin/tsx'), join(bin, 'tsx'));
  symlinkSync(resolve('client'), join(folder, 'client'));
  return folder;
}

/** A line of only "…" stands for the indented lines that the page leaves out. */
const abridged = (output: string) => output.replace(/(^ +.*\n)+/gm, '…\n');

test('the first steps run as printed, and answer as printed', async () => {
  const cwd = scratchCheckout();
  expect(start.text).toBe('npm ci && npm start\n');
  await serveProcess({}, { cwd });

  // One shell, as the reader has, because later blocks use the variables of earlier ones.
  const commands = blocks.filter(({ language }) => language === 'sh').map(({ text }) => text);
  const { stdout } = await promisify(execFile)('bash', ['-ec', commands.join(`printf '${NEXT_BLOCK}'\n`)], {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, npm_config_offline: 'true' },
  });
  expect(stdout).not.toContain('"success":false');

  const outputs = stdout.split(NEXT_BLOCK);
  let output = '';
  for (const { language, text } of blocks) {
    if (language === 'sh') output = outputs.shift();
    else if (language === 'text') expect(abridged(output)).toBe(text);
    else expect(JSON.parse(output.trim().split('\n').at(-1)).data).toMatchObject(JSON.parse(text));
  }
  expect(blocks.filter(({ language }) => language !== 'sh')).toHaveLength(7);
});
