import { copyFileSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { scratchFolder } from '../../scripts/scratch-postgres.ts';

export const BUILT_CLI = resolve('dist/src/cli.js');

/** A process that lives for seconds spends more on optimising code, and on growing its heap, than it gets back. */
export const NODE_FLAGS = ['--no-opt', '--min-semi-space-size=16', '--initial-old-space-size=256'];

/** A script cannot await at its top level, so the launcher awaits the command's last statement in its place. */
const exportTheRun = {
  name: 'export-the-run',
  setup(bundler) {
    bundler.onLoad({ filter: /dist.src.cli\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, 'utf8')
        .replace(/^#!.*/, '')
        .replace(/^try \{.*/ms, 'export async function run() { $& }'),
    }));
  },
};

/** The built command as one script. Node spends most of a start on finding, reading and compiling modules. */
export async function bundleCli() {
  const folder = scratchFolder();
  copyFileSync('package.json', join(folder, 'package.json'));
  copyFileSync('test/support/launcher.js', join(folder, 'cli.js'));
  // The seed looks for these beside its own code.
  for (const file of ['catalog.yaml', 'companies.csv']) copyFileSync(join('dist/seeds', file), join(folder, file));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'));
  await build({
    entryPoints: [BUILT_CLI],
    outfile: join(folder, 'bundle.cjs'),
    bundle: true,
    format: 'cjs',
    platform: 'node',
    minifyWhitespace: true,
    // Few tests load these.
    external: ['@aws-sdk/*', '@graphql-yoga/render-graphiql', '@opentelemetry/*', 'nodemailer'],
    // A script that comes from V8's cache cannot use `import`.
    supported: { 'dynamic-import': false },
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: `'use strict';` },
    plugins: [exportTheRun],
  });
  return { path: join(folder, 'cli.js'), remove: () => rmSync(folder, { recursive: true }) };
}
