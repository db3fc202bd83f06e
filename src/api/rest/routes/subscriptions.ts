import { found } from '../../../platform/errors.ts';
import * as op from '../operations.generated.ts';
import { type Route, route } from '../route.ts';

const subscription = '/companies/{companyId}/subscription';

function data({ schedule }: { schedule: op.ScheduleChangeFieldsFragment }): object {
  return schedule;
}

export const subscriptionRoutes: Route[] = [
  route('GET', '/companies/{companyId}/schedule', op.GetScheduleDocument, {
    summary: 'Read the phases and bookings of a company',
    data: ({ company }) => found(company, 'company').schedule,
  }),
  route('POST', `${subscription}/start`, op.StartSubscriptionDocument, { summary: 'Begin a term', data }),
  route('POST', `${subscription}/change`, op.ChangeSubscriptionDocument, {
    summary: 'Change the package or quantity',
    data,
  }),
  route('POST', `${subscription}/renew`, op.RenewSubscriptionDocument, { summary: 'Move the paid end later', data }),
  route('POST', `${subscription}/cancel`, op.CancelSubscriptionDocument, { summary: 'Empty the slot', data }),
  route('POST', `${subscription}/pause`, op.PauseSubscriptionDocument, { summary: 'Take the term out of force', data }),
  route('POST', `${subscription}/resume`, op.ResumeSubscriptionDocument, { summary: 'Put a paused term back', data }),
  route('POST', `${subscription}/withdraw`, op.WithdrawSubscriptionDocument, { summary: 'Undo bookings', data }),
];
