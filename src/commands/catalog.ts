import { readFileSync } from 'node:fs';
import * as yaml from 'yaml';
import type { Transport } from '../../client/src/transport.ts';
import type { ApplyCatalogMutation } from '../api/rest/operations.generated.ts';
import { rootCause, StartupError } from '../platform/errors.ts';
import { parseJson } from '../platform/input/json.ts';
import { decodeText } from '../platform/input/text.ts';
import { isRecord } from '../platform/values/objects.ts';
import { confirm } from './confirm.ts';
import { connect } from './connect.ts';
import { writeOut } from './output.ts';

type Diff = ApplyCatalogMutation['diff'];

export interface Reach {
  prune: boolean | undefined;
  applyTo: string | undefined;
}

function isJson(file: string): boolean {
  if (!/\.(json|ya?ml)$/i.test(file)) throw new StartupError(`${file} must end in .yaml, .yml or .json`);
  return /json$/i.test(file);
}

export async function exportCatalog(file: string | undefined): Promise<void> {
  const asJson = file !== undefined && isJson(file);
  const { data } = await connect().send({ path: '/internal/catalog/file' });
  await writeOut([asJson ? `${JSON.stringify(data, null, 2)}\n` : yaml.stringify(data)], file);
}

function readCatalog(file: string): object {
  const asJson = isJson(file);
  const text = decodeText(readFileSync(file), file);
  let content: unknown;
  try {
    content = asJson ? parseJson(text, file) : yaml.parse(text, { merge: true, logLevel: 'error' });
  } catch (error) {
    throw new StartupError(asJson ? rootCause(error) : `${file}: ${rootCause(error).replace(/(column \d+):.*/, '$1')}`);
  }
  if (!isRecord(content))
    throw new StartupError(`${file} must have the lists modules, resources, packages and addons, or some of them`);
  const { $schema, ...lists } = content;
  return lists;
}

async function showDiff(core: Transport, body: object): Promise<Diff> {
  const { data } = await core.send<Diff>({ path: '/internal/catalog/apply?dryRun=true', body });
  console.log(data.changes.length > 0 ? describe(data).join('\n') : 'No difference.');
  return data;
}

/** Says whether there is a difference. */
export async function diffCatalog(file: string, reach: Reach): Promise<boolean> {
  const catalog = readCatalog(file);
  return (await showDiff(connect(), { catalog, ...reach })).changes.length > 0;
}

export async function applyCatalog(file: string, reach: Reach, isConfirmed: boolean): Promise<void> {
  const body = { catalog: readCatalog(file), ...reach };
  const core = connect();
  const { changes, stamp: expectedStamp } = await showDiff(core, body);
  if (changes.length === 0) return;
  if (!isConfirmed && !(await confirm('Apply this?')))
    throw new StartupError('nothing was applied; confirm it, or add --yes');
  const headers = { 'idempotency-key': crypto.randomUUID() };
  await core.send({ path: '/internal/catalog/apply', headers, body: { ...body, expectedStamp } });
  console.log('Applied.');
}

const SIGNS: Record<string, string> = { created: '+', updated: '~', deleted: '-' };
const EFFECTS: Record<string, string> = {
  gained: 'gain the module',
  lost: 'lose the module',
  limit_changed: 'get another limit of',
};

function describe({ changes, impact }: Diff): string[] {
  const entries = changes.flatMap(({ action, entityType, key, fields }) => [
    `${SIGNS[action]} ${entityType} ${key}`,
    ...(action === 'deleted' ? [] : fields).map(
      ({ field, before, after }) =>
        `    ${field}: ${action === 'updated' ? `${JSON.stringify(before)} -> ` : ''}${JSON.stringify(after)}`,
    ),
  ]);
  if (!impact) return entries;
  const effects = impact.effects.map(({ companies, effect, key }) => `    ${companies} ${EFFECTS[effect]} ${key}`);
  const warnings = impact.warnings.map(({ message }) => `Warning: ${message}`);
  return [...entries, `Companies affected: ${impact.affectedCompanies}`, ...effects, ...warnings];
}
