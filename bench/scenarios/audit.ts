import { strictEqual } from 'node:assert';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { runSql } from '../dataset.ts';
import { load, printTarget, race, ratios, type Work } from '../measure.ts';
import type { Scenario } from '../scenario.ts';
import { startCore } from '../servers.ts';
import { addonUpserts } from './upserts.ts';

const COPY = 'node_modules/.cache/unaudited';

/** Core has no switch for its audit log, so the baseline is a copy of the build with these modules emptied. */
const WITHOUT_AUDIT = {
  'platform/requests/audit.js':
    'export function audit() {} export function auditStatement() {} export function allowAuditUpkeep() {}',
  'features/ledger/store/audit.js': 'export function auditAmendments() {}',
};

const WRITES: Record<string, Work> = {
  'Add-on upserts': addonUpserts(16),
  'Company edits': { method: 'PATCH', path: '/internal/companies/{id}', bodies: [{ phone: '{n}' }], connections: 16 },
};

export const audit: Scenario = async ({ dataset, pace, use }) => {
  rmSync(COPY, { recursive: true, force: true });
  for (const path of ['dist', 'package.json']) cpSync(path, `${COPY}/${path}`, { recursive: true });
  for (const [path, source] of Object.entries(WITHOUT_AUDIT)) writeFileSync(`${COPY}/dist/src/${path}`, source);
  const [core, unaudited] = [await use(startCore(dataset)), await use(startCore(dataset, {}, COPY))];
  const lastEntry = async () => JSON.stringify(await runSql(dataset.url, 'select max(seq) from audit_logs'));

  for (const [name, work] of Object.entries(WRITES)) {
    const before = await lastEntry();
    await load(unaudited, work, 1);
    strictEqual(await lastEntry(), before);
    console.log(`\n${name} with and without the audit log, 16 connections`);
    const of = await race({ Core: [core, work], unaudited: [unaudited, work] }, pace);
    printTarget('throughput', ratios(of('Core'), of('unaudited')), { atLeast: 0.85 });
  }
};
