#!/usr/bin/env node
import { parseArgs } from 'node:util';
import { setFlagsFromString } from 'node:v8';
import { rootCause, StartupError } from './platform/errors.ts';
import { VERSION } from './platform/runtime/version.ts';

const HELP = `Usage: platform-core <command> [options]

Commands:
  serve       Migrate the database, then serve GraphQL and REST
    --demo      Add the demo companies to any database
    --no-demo   Leave them out of a new embedded one
    --no-worker Queue webhooks, email and Stripe's events, but leave them to a worker
  worker      Send webhooks and email, follow Stripe, and serve nothing
  reconcile   Make every company's terms match Stripe
    --dry-run   Only list what would change
    --force     Go on even if that ends more than a tenth of the synced terms
  prune       Delete the records that are older than their retention settings
    --dry-run   Only count them
  migrate     Migrate the database and exit
  advance-versions
              After restoring a backup, move every entitlement version past any that was cached
    --by N      The most bumps that one company may have had since the backup (default 1000000)

Options:
  -h, --help      Show this text
  -v, --version   Show the version

Settings come from the environment or a .env file; see docs/configuration.md.`;

const OPTIONS = {
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
  demo: { type: 'boolean' },
  'no-demo': { type: 'boolean' },
  'no-worker': { type: 'boolean' },
  'dry-run': { type: 'boolean' },
  force: { type: 'boolean' },
  by: { type: 'string' },
} as const;

const OPTIONS_OF_COMMAND: Record<string, string[]> = {
  serve: ['demo', 'no-demo', 'no-worker'],
  worker: [],
  reconcile: ['dry-run', 'force'],
  prune: ['dry-run'],
  migrate: [],
  'advance-versions': ['by'],
};

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(HELP);
  if (values.version) return console.log(VERSION);

  const command = positionals.join(' ');
  const allowed = Object.hasOwn(OPTIONS_OF_COMMAND, command) && OPTIONS_OF_COMMAND[command];
  if (!allowed) throw new StartupError(`${command ? `unknown command "${command}"` : 'no command given'}; see --help`);
  const stray = Object.keys(values).find((option) => !allowed.includes(option));
  if (stray) throw new StartupError(`${command} has no option --${stray}; see --help`);
  if (values.demo && values['no-demo']) throw new StartupError('give --demo or --no-demo, not both');

  // V8 takes the rows of requests in flight for long-lived and starts to allocate them as such,
  // which keeps everything they point to alive and doubles the cost of a page.
  setFlagsFromString('--no-allocation-site-pretenuring');

  // Loaded late, so that --help is instant.
  const commands = await import('./commands.ts');
  if (command === 'migrate') return commands.migrateCommand();
  if (command === 'worker') return commands.workerCommand();
  if (command === 'reconcile') return commands.reconcileCommand({ isDryRun: values['dry-run'], force: values.force });
  if (command === 'prune') return commands.pruneCommand(values['dry-run'] ?? false);
  if (command === 'advance-versions') return commands.advanceVersionsCommand(values.by ?? '1000000');
  return commands.serveCommand({ demo: values['no-demo'] ? false : values.demo, worker: !values['no-worker'] });
}

try {
  await main();
} catch (error) {
  console.error(`platform-core: ${error instanceof StartupError ? error.message : rootCause(error)}`);
  process.exitCode = 1;
}
