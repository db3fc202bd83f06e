import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { startScratchPostgres } from '../scripts/scratch-postgres.ts';
import { startEmbeddedPostgres } from '../src/platform/embedded/postgres.ts';
import { loadDataset, tidy } from './dataset.ts';
import type { Scenario } from './scenario.ts';
import { audit } from './scenarios/audit.ts';
import { bundles } from './scenarios/bundles.ts';
import { client } from './scenarios/client.ts';
import { entitlements } from './scenarios/entitlements.ts';
import { importing } from './scenarios/import.ts';
import { mapping } from './scenarios/mapping.ts';
import { mixed, soak } from './scenarios/mixed.ts';
import { neighbours } from './scenarios/neighbours.ts';
import { reconcile } from './scenarios/reconcile.ts';
import { renewals } from './scenarios/renewals.ts';
import { scale } from './scenarios/scale.ts';
import { selling } from './scenarios/selling.ts';
import { sizes } from './scenarios/sizes.ts';
import { tracing } from './scenarios/tracing.ts';
import { upserts } from './scenarios/upserts.ts';
import { usage } from './scenarios/usage.ts';
import type { Server } from './servers.ts';

// Those that only read come first, so that they see the data as loaded.
const SCENARIOS: Record<string, Scenario> = {
  entitlements,
  client,
  bundles,
  tracing,
  scale,
  upserts,
  audit,
  mixed,
  mapping,
  usage,
  neighbours,
  renewals,
  selling,
  sizes,
  import: importing,
  reconcile,
  soak,
};
const OPT_IN = ['scale'];
const POSTGRES_SETTINGS = { shared_buffers: '4GB', max_wal_size: '8GB', checkpoint_timeout: '30min' };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    companies: { type: 'string', default: '100000' },
    seconds: { type: 'string', default: '5' },
    rounds: { type: 'string', default: '5' },
    keep: { type: 'string' },
  },
});
const unknown = positionals.find((name) => !(name in SCENARIOS));
if (unknown) throw new Error(`there is no scenario ${unknown}; choose from ${Object.keys(SCENARIOS).join(', ')}`);
if (spawnSync('wrk').error) throw new Error('the benchmark needs wrk on the PATH: apt-get install wrk');

console.log(`${cpus().length} × ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
const postgres = await (values.keep
  ? startEmbeddedPostgres(resolve(values.keep), POSTGRES_SETTINGS)
  : startScratchPostgres(POSTGRES_SETTINGS));
try {
  const dataset = await loadDataset(postgres.url, Number(values.companies));
  const pace = { seconds: Number(values.seconds), rounds: Number(values.rounds) };
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    if (positionals.length > 0 ? !positionals.includes(name) : OPT_IN.includes(name)) continue;
    const servers: Server[] = [];
    const use = async (starting: Promise<Server>) => {
      servers.push(await starting);
      return starting;
    };
    await scenario({ serverUrl: postgres.url, dataset, pace, use }).finally(() =>
      Promise.all(servers.map(({ stop }) => stop())),
    );
    await tidy(dataset);
  }
} finally {
  await postgres.stop();
}
