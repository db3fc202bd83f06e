import { builder } from '../../platform/graphql/builder.ts';
import { enumOf } from '../../platform/graphql/inputs.ts';
import { addWithPreview } from '../../platform/graphql/mutations.ts';
import { uuid } from '../../platform/input/fields.ts';
import { LIMITS } from '../../platform/limits.ts';
import { changeFields } from '../entitlements/comparison-graphql.ts';
import { moveInput, skipReason } from './model.ts';
import { moveHolders } from './move-holders.ts';
import type { MoveReport, Skipped } from './report.ts';

const SkippedRef = builder.objectRef<Skipped>('SkippedHolder').implement({
  description: 'A company none of whose terms was moved.',
  fields: (t) => ({
    companyId: t.expose('companyId', { type: 'UUID', description: 'The id of the company.' }),
    reason: t.expose('reason', { type: enumOf(skipReason), description: 'Why.' }),
  }),
});

const ReportRef = builder.objectRef<MoveReport>('HoldersMoved').implement({
  description:
    'What one call did. Its modules and limits are those of the movable companies that it looked at, which in a preview is all. ' +
    'Each limit shows its steepest fall.',
  fields: (t) => ({
    moved: t.exposeInt('moved', {
      description: `How many companies were moved, at most ${LIMITS.holdersMovedAtOnce}.`,
    }),
    skipped: t.expose('skipped', {
      type: [SkippedRef],
      description: `Up to ${LIMITS.holdersMovedAtOnce} of the holders that cannot be moved.`,
    }),
    skippedCount: t.exposeInt('skippedCount', { description: 'How many holders were skipped, listed or not.' }),
    remaining: t.exposeInt('remaining', {
      description: 'How many holders are left, without the skipped. Call again until this is 0.',
    }),
    ...changeFields(t, 'at least one company'),
  }),
});

addWithPreview('movePackageHolders', {
  type: ReportRef,
  description:
    'Puts another package in place of this one in its terms, which otherwise stay as they are. It sends no mail.',
  extensions: { subject: 'catalog' },
  args: { id: uuid.describe('The package to retire.'), input: moveInput.describe('Where its holders go.') },
  run: (context, { id, input }, isDryRun) => moveHolders(context, { packageId: id, input, isDryRun }),
});
