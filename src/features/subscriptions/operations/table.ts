import type { z } from 'zod';
import { type Instant, notBefore } from '../../../platform/values/time.ts';
import type { Draft } from '../../ledger/model/draft.ts';
import { cancel, holdsNothing } from './cancel.ts';
import { change } from './change.ts';
import * as inputs from './model.ts';
import type { Operation } from './operate.ts';
import { pause, resume } from './pause.ts';
import { renew, termToRenew } from './renew.ts';
import { start } from './start.ts';
import { instantOf } from './timing.ts';
import { undoBookings } from './withdraw.ts';

export interface ApiOperation<Input> extends Operation<Input> {
  input: z.ZodType<Input>;
  description: string;
}

function operation<Input>(entry: ApiOperation<Input>): ApiOperation<Input> {
  return entry;
}

function atItsTime(draft: Draft, { at }: inputs.TimedInput): Instant {
  return instantOf(draft, at);
}

export const OPERATIONS = {
  start: operation<inputs.SaleInput>({
    name: 'start',
    description: 'Begins a term in an empty slot, and withdraws what was booked from then on.',
    input: inputs.startInput,
    decide: start,
    takesEffectAt: atItsTime,
  }),
  change: operation<inputs.SaleInput>({
    name: 'change',
    description: 'Moves to a new term, or changes the quantity of the one that is held.',
    input: inputs.changeInput,
    decide: change,
    takesEffectAt: atItsTime,
  }),
  renew: operation({
    name: 'renew',
    description: 'Moves the paid end later, or brings back a term that expired within 30 days.',
    input: inputs.renewInput,
    decide: renew,
    takesEffectAt: (draft, { packageKey }) => notBefore(draft.now, termToRenew(draft, packageKey).endsAt),
    preventsChange: true,
  }),
  cancel: operation({
    name: 'cancel',
    description: 'Empties the slot, with no grace. Add-ons that require a base end with it.',
    input: inputs.cancelInput,
    decide: cancel,
    takesEffectAt: (draft, input) => (holdsNothing(draft) ? draft.now : atItsTime(draft, input)),
  }),
  pause: operation<inputs.PauseInput>({
    name: 'pause',
    description: 'Takes the term out of force. Its end does not move.',
    input: inputs.pauseInput,
    decide: pause,
    takesEffectAt: atItsTime,
  }),
  resume: operation({
    name: 'resume',
    description: 'Puts a paused term back in force.',
    input: inputs.resumeInput,
    decide: resume,
    takesEffectAt: atItsTime,
  }),
  withdraw: operation({
    name: 'withdraw',
    description: 'Undoes bookings, and those that rest on them.',
    input: inputs.withdrawInput,
    decide: undoBookings,
    takesEffectAt: ({ now }, _, [earliest]) => earliest?.at ?? now,
    preventsChange: true,
  }),
};
