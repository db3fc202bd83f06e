import type { ParseArgsConfig } from 'node:util';
import { StartupError } from '../platform/errors.ts';

// Each command loads its code when it runs, so that --help is instant.

export interface Given {
  operand(name: string): string;
  flag(name: string): boolean;
  texts(name: string): string[];
}

export interface Command {
  summary: string;
  /** The names of the words that must follow the command, such as `FILE`. */
  operands?: string[];
  /** By usage, such as `output FILE`. */
  options?: Record<string, string>;
  /** Examples, and whatever else its --help says. */
  more?: string;
  /** What a failure exits with, if 1 means something else. */
  failure?: number;
  /** It may give an exit code. */
  run(given: Given): Promise<unknown>;
}

export function optionsOf({ options = {} }: Command): NonNullable<ParseArgsConfig['options']> {
  const entries = Object.keys(options).map((usage) => usage.split(' '));
  return Object.fromEntries(
    entries.map(([name, value]) => [name, value ? { type: 'string', multiple: true } : { type: 'boolean' }]),
  );
}

const OF_CORE =
  'It calls the Core at CORE_URL with CORE_INTERNAL_API_KEY, or else the one running on the embedded database.';
const OUTPUT = { 'output FILE': 'Write there instead of to standard output' };
const REACH = {
  prune: "Also delete the entries that the file's lists leave out",
  'apply-to WHO': 'all (the default) or new_assignments, which leaves holders what they have',
};
const FILTERS = {
  search: 'searches',
  status: 'statuses',
  slug: 'slugs',
  'old-id': 'oldIds',
  'stripe-customer-id': 'stripeCustomerIds',
  'country-iso2': 'countryIso2s',
  'package-key': 'packageKeys',
  'addon-key': 'addonKeys',
  'module-key': 'moduleKeys',
};

const reachOf = ({ flag, texts }: Given) => ({ prune: flag('prune'), applyTo: texts('apply-to').at(-1) });

export const COMMANDS: Record<string, Command> = {
  serve: {
    summary: 'Migrate the database, then serve GraphQL and REST',
    options: {
      demo: 'Add the demo companies to any database',
      'no-demo': 'Leave them out of a new embedded one',
      'no-worker': "Queue webhooks, email and Stripe's events, but leave them to a worker",
    },
    async run({ flag }) {
      if (flag('demo') && flag('no-demo')) throw new StartupError('give --demo or --no-demo, not both');
      const demo = flag('no-demo') ? false : flag('demo') || undefined;
      await (await import('./serve.ts')).serveCommand({ demo, worker: !flag('no-worker') });
    },
  },
  worker: {
    summary: 'Send webhooks and email, follow Stripe, and serve no API',
    run: async () => (await import('./serve.ts')).workerCommand(),
  },
  migrate: {
    summary: 'Migrate the database and exit',
    run: async () => (await import('./maintenance.ts')).migrateCommand(),
  },
  'import companies': {
    summary: 'Create or update companies from a CSV file',
    operands: ['FILE'],
    options: {
      'map COLUMN=FIELD': 'Read a column as that field; may be repeated',
      'skip-unknown': 'Ignore the columns that are no field',
      'dry-run': 'Check the file and count, but write nothing',
    },
    more: `Examples:
  platform-core import companies customers.csv --dry-run
  platform-core import companies crm.csv --map 'Account=displayName' --map 'No.=oldId' --skip-unknown

Columns are the API's fields, such as displayName, oldId, profile.website and address.line1, and package,
package.endsAt, package.priceMinor, addons and addons.ai.endsAt. An export's first line has them all; see
docs/moving-in.md.
${OF_CORE}`,
    run: async ({ operand, flag, texts }) =>
      (await import('./import-companies.ts')).importCompanies(operand('FILE'), {
        maps: texts('map'),
        skipsUnknown: flag('skip-unknown'),
        isDryRun: flag('dry-run'),
      }),
  },
  'export companies': {
    summary: 'Write companies as CSV that imports back',
    options: {
      ...OUTPUT,
      ...Object.fromEntries(
        Object.keys(FILTERS).map((name) => [`${name} VALUE`, 'A filter of the list; may be repeated']),
      ),
      'created-from TIME': 'Only those created from then on',
      'created-to TIME': 'Only those created before then',
      'breaks-rule': 'Only those that break a package rule',
      'legal-hold': 'Only those under a legal hold',
    },
    more: `Example:\n  platform-core export companies --status active --package-key pro --output pro.csv\n\n${OF_CORE}`,
    async run({ flag, texts }) {
      const lists = Object.entries(FILTERS).filter(([name]) => texts(name).length > 0);
      const filters = lists.map(([name, argument]) => [
        argument,
        texts(name).map((text) => (name === 'status' ? text.toUpperCase() : text)),
      ]);
      const flags = { breaksRule: flag('breaks-rule'), legalHold: flag('legal-hold') || undefined };
      const created = { createdFrom: texts('created-from').at(-1), createdTo: texts('created-to').at(-1) };
      await (await import('./export-companies.ts')).exportCompanies(
        { ...Object.fromEntries(filters), ...flags, ...created },
        texts('output').at(-1),
      );
    },
  },
  'catalog export': {
    summary: 'Write the catalog as YAML, or JSON by the extension',
    options: OUTPUT,
    more: `Example:\n  platform-core catalog export --output catalog.yaml\n\n${OF_CORE}`,
    run: async ({ texts }) => (await import('./catalog.ts')).exportCatalog(texts('output').at(-1)),
  },
  'catalog diff': {
    summary: 'Show what applying a catalog file would change, and for whom',
    operands: ['FILE'],
    options: REACH,
    more: `Example:\n  platform-core catalog diff catalog.yaml --prune\n\nIt exits with 0 for no difference, 1 for a difference and 2 for a failure.\n${OF_CORE}`,
    failure: 2,
    run: async (given) =>
      Number(await (await import('./catalog.ts')).diffCatalog(given.operand('FILE'), reachOf(given))),
  },
  'catalog apply': {
    summary: 'Show the same, then make the catalog match in one transaction',
    operands: ['FILE'],
    options: { yes: 'Do not ask', ...REACH },
    more: `Example:\n  platform-core catalog apply catalog.yaml --yes --apply-to new_assignments\n\n${OF_CORE}`,
    run: async (given) =>
      (await import('./catalog.ts')).applyCatalog(given.operand('FILE'), reachOf(given), given.flag('yes')),
  },
  'catalog move-holders': {
    summary: 'Show what moving the holders of package FROM to package TO does, then move them',
    operands: ['FROM', 'TO'],
    options: {
      yes: 'Do not ask',
      'dry-run': 'Only show it',
      reprice: "Give each term TO's price in the term's own interval, currency and region",
      'drop-incompatible-addons': 'End the add-ons that TO does not allow, rather than skip their companies',
      'company ID': 'Only this company; may be repeated',
      'reason TEXT': "Why, for each company's history",
    },
    more: `Examples:
  platform-core catalog move-holders legacy pro --dry-run
  platform-core catalog move-holders legacy pro --reprice --reason 'Legacy is retired' --yes

It can be stopped and run again. A skipped company is listed with its reason, and is no failure.
${OF_CORE}`,
    async run({ operand, flag, texts }) {
      const input = {
        toPackageKey: operand('TO'),
        companyIds: texts('company').length > 0 ? texts('company') : undefined,
        reprice: flag('reprice'),
        dropIncompatibleAddons: flag('drop-incompatible-addons'),
        reason: texts('reason').at(-1),
      };
      const how = { isDryRun: flag('dry-run'), isConfirmed: flag('yes') };
      await (await import('./move-holders.ts')).moveHolders(operand('FROM'), input, how);
    },
  },
  'block-suspended': {
    summary: 'Block every suspended company that has no block for its suspension',
    options: { 'dry-run': 'Only list them' },
    more: 'It works on the database, and can be run again. CORE_BLOCK_SUSPENDED=true blocks those suspended later.',
    run: async ({ flag }) => (await import('./maintenance.ts')).blockSuspendedCommand(flag('dry-run')),
  },
  reconcile: {
    summary: "Make every company's terms match Stripe",
    options: {
      'dry-run': 'Only list what would change',
      force: 'Go on even if that ends more than a tenth of the synced terms',
    },
    run: async ({ flag }) =>
      (await import('./maintenance.ts')).reconcileCommand({ isDryRun: flag('dry-run'), force: flag('force') }),
  },
  prune: {
    summary: 'Delete the records that are older than their retention settings',
    options: { 'dry-run': 'Only count them' },
    run: async ({ flag }) => (await import('./maintenance.ts')).pruneCommand(flag('dry-run')),
  },
  'advance-versions': {
    summary: 'After restoring a backup, move every entitlement version past any that was cached',
    options: { 'by N': 'The most bumps that one company may have had since the backup (default 1000000)' },
    run: async ({ texts }) =>
      (await import('./maintenance.ts')).advanceVersionsCommand(texts('by').at(-1) ?? '1000000'),
  },
};
