import type { CoreEvent } from '../../../platform/events.ts';
import { email } from '../../../platform/input/fields.ts';
import { readCatalog } from '../../catalog/store.ts';
import { selectCompanies, selectProfiles } from '../../companies/store.ts';
import { type Destination, PermanentFailure } from '../destination.ts';
import { compose, type MailEvent } from './compose.ts';
import type { Send } from './transports.ts';

function isForMail(event: CoreEvent): event is MailEvent {
  if (event.type === 'company.created') return event.data.createdSource !== 'migration';
  return event.type === 'company.status_changed' || event.type === 'terms.changed';
}

export function emailDestination(from: string, send: Send): Destination {
  return {
    task: 'email',
    channel: 'email',
    label: 'email',
    wants: isForMail,
    // The address is looked up now, so the queue holds none and a corrected one is used on a retry.
    async deliver(context, { eventId, event }, signal) {
      if (!isForMail(event)) return;
      const ids = [event.data.companyId];
      const [[company], [profile], catalog] = await Promise.all([
        selectCompanies(context.db, { ids }),
        selectProfiles(context.db, { ids }),
        readCatalog(context),
      ]);
      const address = company?.billingEmail || company?.email || profile?.email;
      if (!company || !address) return;
      const to = email.safeParse(address).data;
      if (!to) throw new PermanentFailure("the company's email address is not valid");
      await send({ from, to, eventId, ...compose(event, company.displayName, catalog) }, signal);
    },
  };
}
