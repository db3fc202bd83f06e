import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { KEYS } from './client.ts';
import { runCli, tempFolder } from './process.ts';

/** Runs a command against `core` in a folder with these files, and gives its exit code and lines. */
export async function command(core, args, files = {}, key = KEYS.admin) {
  const cwd = tempFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const run = runCli(args, { CORE_URL: core.url, CORE_INTERNAL_API_KEY: key }, cwd);
  const code = await run.exited;
  const [out, err] = [run.stdout, run.stderr].map((text) => text.split('\n').filter(Boolean));
  return { code, out, err, text: run.stdout, cwd };
}

export function importCsv(core, content, ...options) {
  return command(core, ['import', 'companies', 'in.csv', ...options], { 'in.csv': content });
}
