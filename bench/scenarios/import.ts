import { strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stringify } from 'csv-stringify/sync';
import { distinctiveWord, emptyDatabase, runSql } from '../dataset.ts';
import { printTarget, secondsOf, watchMemory } from '../measure.ts';
import type { Bench, Scenario } from '../scenario.ts';
import { call, KEY, residentMb, type Server, startCore } from '../servers.ts';

const ROWS = 12_000;

function companyOf(n: number): { own: object; profile: object; address: object } {
  const word = distinctiveWord(n);
  return {
    own: { oldId: `old-${n}`, displayName: `${word} Brewing Company` },
    profile: { website: `https://${word}.example`, phone: `+1 555 ${n}` },
    address: { line1: `${n} Harbour Road`, city: `City ${n % 500}`, postalCode: `D-${n}`, country: 'Ireland' },
  };
}

async function onEmptyCore<Result>(
  { serverUrl }: Bench,
  rows: number,
  work: (core: Server) => Promise<Result>,
): Promise<Result> {
  const url = await emptyDatabase(serverUrl, 'bench_import');
  const core = await startCore({ url, companies: 0 });
  const result = await work(core).finally(core.stop);
  strictEqual((await runSql(url, 'select from company_addresses')).length, rows);
  return result;
}

async function postEach(core: Server): Promise<void> {
  for (let n = 0; n < ROWS; n++) {
    const { own, profile, address } = companyOf(n);
    await call(core, 'POST', '/internal/companies', { ...own, profile, addresses: [address] });
  }
}

async function importFile(
  core: Server,
  length: number,
): Promise<{ seconds: number; commandMb: number; coreMb: number }> {
  const file = join(tmpdir(), `platform-core-bench-${crypto.randomUUID()}.csv`);
  const rows = Array.from({ length }, (_, n) => Object.values(companyOf(n)).flatMap(Object.values));
  const header =
    'oldId name profile.website profile.phone address.line1 address.city address.postalCode address.country';
  writeFileSync(file, stringify([header.split(' '), ...rows]));
  const env = { CORE_URL: core.url, CORE_INTERNAL_API_KEY: KEY };
  const child = spawn(process.execPath, ['dist/src/cli.js', 'import', 'companies', file], { env, stdio: 'ignore' });
  const running = watchMemory({ residentMb: () => residentMb(child) }, secondsOf(once(child, 'exit')));
  const [[seconds, ofCommand], ofCore] = await watchMemory(core, running);
  rmSync(file);
  const [commandMb, coreMb] = [Math.max(...ofCommand), Math.max(...ofCore)];
  console.log(
    `  ${length} rows: ${seconds.toFixed(1)} s; the command ${commandMb.toFixed(0)} MB, Core ${coreMb.toFixed(0)} MB`,
  );
  return { seconds, commandMb, coreMb };
}

export const importing: Scenario = async (bench) => {
  console.log('\nImporting companies with a profile and an address');
  const oneByOne = await onEmptyCore(bench, ROWS, (core) => secondsOf(postEach(core)));
  console.log(`  ${ROWS} rows by one POST each: ${oneByOne.toFixed(1)} s`);
  const usual = await onEmptyCore(bench, ROWS, (core) => importFile(core, ROWS));
  const tenfold = await onEmptyCore(bench, ROWS * 10, (core) => importFile(core, ROWS * 10));
  printTarget('speed against one POST each', oneByOne / usual.seconds, { atLeast: 10 });
  printTarget("the command's memory at ten times the rows", tenfold.commandMb / usual.commandMb, { atMost: 1.25 });
  printTarget("Core's memory at ten times the rows", tenfold.coreMb / usual.coreMb, { atMost: 1.25 });
};
