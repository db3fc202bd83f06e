import type { Transport } from '../../client/src/transport.ts';
import type { OwnershipChange } from '../features/ledger/model/comparison.ts';
import type { MoveInput, SkipReason } from '../features/moving-holders/model.ts';
import type { MoveReport } from '../features/moving-holders/report.ts';
import { rootCause, StartupError } from '../platform/errors.ts';
import { confirm } from './confirm.ts';
import { connect } from './connect.ts';

type Report = OwnershipChange & Pick<MoveReport, 'moved' | 'remaining' | 'skipped' | 'skippedCount'>;

/** A call that moves nobody has found only companies that others have locked. */
const PAUSE_MS = 500;

const WHY_SKIPPED: Record<SkipReason, string> = {
  provider_owned: 'a payment provider owns its term; move it there',
  incompatible_addon: 'the new package does not allow one of its add-ons; see --drop-incompatible-addons',
  no_such_price: 'the new package has no price in its interval, currency and region; add one, or leave out --reprice',
};

export async function moveHolders(
  fromKey: string,
  input: MoveInput,
  { isDryRun, isConfirmed }: { isDryRun: boolean; isConfirmed: boolean },
): Promise<void> {
  const core = connect();
  const path = `/internal/catalog/packages/${await idOfPackage(core, fromKey)}/move-holders`;
  // A repeat is safe as it is, and an Idempotency-Key would make each call one long transaction.
  const call = async (query = '') => (await core.send<Report>({ path: path + query, body: input })).data;

  const foreseen = await call('?dryRun=true');
  const movable = foreseen.moved + foreseen.remaining;
  const heading = `Companies to move from ${fromKey} to ${input.toPackageKey}: ${movable}`;
  console.log([heading, ...effectsOf(foreseen), ...skippedOf(foreseen, 'Companies skipped')].join('\n'));
  if (isDryRun || movable === 0) return;
  if (!isConfirmed && !(await confirm('Move them?')))
    throw new StartupError('nobody was moved; confirm it, or add --yes');

  for (let moved = 0, shown = ''; ; ) {
    const report = await call().catch(interrupted);
    moved += report.moved;
    // Only the last call is sure to have looked at every holder that is left.
    if (report.remaining === 0)
      return console.log(
        [`Companies moved: ${moved}`, ...skippedOf(report, `Companies left on ${fromKey}`)].join('\n'),
      );
    const progress = `… ${moved} moved, ${report.remaining} to go`;
    if (progress !== shown) console.error(progress);
    shown = progress;
    if (report.moved === 0) await core.pause(PAUSE_MS);
  }
}

async function idOfPackage(core: Transport, key: string): Promise<string> {
  const body = { query: 'query ($key: String) { package(key: $key) { id } }', variables: { key } };
  const { data } = await core.send<{ package: { id: string } | null }>({ path: '/graphql', body });
  if (!data.package) throw new StartupError(`package not found: ${key}`);
  return data.package.id;
}

function interrupted(error: unknown): never {
  throw new StartupError(`${rootCause(error)}; some companies may have been moved, so run this again`);
}

function effectsOf({ modulesLost, modulesGained, limitsChanged }: Report): string[] {
  const limit = (value: number | null) => value ?? 'unlimited';
  return [
    ...modulesLost.map((key) => `    - module ${key}`),
    ...modulesGained.map((key) => `    + module ${key}`),
    ...limitsChanged.map(
      ({ resourceKey, before, after }) => `    ~ ${resourceKey}: ${limit(before)} -> ${limit(after)}`,
    ),
  ];
}

function skippedOf({ skipped, skippedCount }: Report, heading: string): string[] {
  const unlisted = skippedCount - skipped.length;
  return [
    `${heading}: ${skippedCount}`,
    ...skipped.map(({ companyId, reason }) => `    ${companyId} ${reason}: ${WHY_SKIPPED[reason]}`),
    ...(unlisted > 0 ? [`    and ${unlisted} more`] : []),
  ];
}
