import { copyFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { scratchFolder } from '../../scripts/scratch-postgres.ts';

export const BUILT_CLI = resolve('dist/src/cli.js');

/** The built command in a few files. Node spends most of a start on finding and reading modules. */
export async function bundleCli() {
  const folder = scratchFolder();
  copyFileSync('package.json', join(folder, 'package.json'));
  // The seed looks for these beside its own code.
  for (const file of ['catalog.yaml', 'companies.csv']) copyFileSync(join('dist/seeds', file), join(folder, file));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  await build({
    entryPoints: [BUILT_CLI],
    outdir: folder,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    // Few tests load these.
    external: ['@aws-sdk/*', '@graphql-yoga/render-graphiql', '@opentelemetry/*', 'nodemailer', 'stripe'],
    // CommonJS dependencies need a `require` for Node's own modules.
    banner: { js: `const require = process.getBuiltinModule('node:module').createRequire(import.meta.url);` },
  });
  return { path: join(folder, 'cli.js'), remove: () => rmSync(folder, { recursive: true }) };
}
